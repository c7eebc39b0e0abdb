import { lastAtOrBelow } from '../../../time/search.js';

/** An insertion moves at most this many items, wherever it falls. */
const BLOCK = 512;

/** Items in order of time, which may be added in any order. What shares a time keeps its order. */
export class Timeline<T> {
  readonly #blocks: { times: number[]; items: T[] }[] = [{ times: [], items: [] }];
  /** The time from which each block takes items. */
  readonly #starts = [-Infinity];

  /** Adds one after all that are not later. */
  add(time: number, item: T): void {
    const index = lastAtOrBelow(this.#starts, time);
    const { times, items } = this.#blocks[index]!;
    const at = lastAtOrBelow(times, time) + 1;
    times.splice(at, 0, time);
    items.splice(at, 0, item);
    if (times.length <= BLOCK) return;
    const upper = { times: times.splice(BLOCK / 2), items: items.splice(BLOCK / 2) };
    this.#blocks.splice(index + 1, 0, upper);
    this.#starts.splice(index + 1, 0, upper.times[0]!);
  }

  /** The last that is not later than this. */
  lastBy(time: number): T | undefined {
    const { times, items } = this.#blocks[lastAtOrBelow(this.#starts, time)]!;
    return items[lastAtOrBelow(times, time)];
  }

  /** Those later than `after` and not later than `until`. */
  between(after: number, until: number): T[] {
    const found: T[] = [];
    for (let index = lastAtOrBelow(this.#starts, after); index < this.#blocks.length; index++) {
      const { times, items } = this.#blocks[index]!;
      for (let at = lastAtOrBelow(times, after) + 1; at < times.length; at++) {
        if (times[at]! > until) return found;
        found.push(items[at]!);
      }
    }
    return found;
  }
}
