import type { Frames } from '../time/units.js';
import { byStart, type Interval } from './span.js';

/**
 * Follows which items hold as the frames go by, and makes something of each when it starts. Between
 * those changes it allocates nothing.
 */
export class Schedule<Item extends Interval, Made> {
  /** In the order in which the items were given. */
  readonly active: Made[] = [];
  readonly #items: readonly Item[];
  readonly #make: (item: Item, frame: Frames) => Made;
  /** Indices of the items: those that are active, and those to come, the last first. */
  readonly #held: number[] = [];
  readonly #waiting: number[];
  #nextChange = -Infinity;

  /** `make` is given the first frame at which its item is reached. */
  constructor(items: readonly Item[], make: (item: Item, frame: Frames) => Made) {
    this.#items = items;
    this.#make = make;
    this.#waiting = [...items.keys()].sort((a, b) => byStart(items[b]!, items[a]!));
  }

  /** The frame at which `active` may next change. */
  get nextChange(): Frames {
    return this.#nextChange;
  }

  /** Frames must not go back. */
  moveTo(frame: Frames): void {
    if (frame >= this.#nextChange) this.#change(frame);
  }

  #change(frame: Frames): void {
    const [items, held, waiting] = [this.#items, this.#held, this.#waiting];
    for (let i = held.length - 1; i >= 0; i--) {
      if (items[held[i]!]!.end > frame) continue;
      held.splice(i, 1);
      this.active.splice(i, 1);
    }
    const nextStart = () => (waiting.length > 0 ? items[waiting.at(-1)!]!.start : Infinity);
    while (nextStart() <= frame) {
      const index = waiting.pop()!;
      if (items[index]!.end <= frame) continue;
      const place = held.findLastIndex((other) => other < index) + 1;
      held.splice(place, 0, index);
      this.active.splice(place, 0, this.#make(items[index]!, frame));
    }
    this.#nextChange = held.reduce((first, i) => Math.min(first, items[i]!.end), nextStart());
  }
}

/** Cuts `within` wherever an item starts or ends, and gives each part with the items that hold in it. */
export function* partsOf<Item extends Interval, Made>(
  schedule: Schedule<Item, Made>,
  within: Interval,
): Generator<[part: Interval, active: readonly Made[]]> {
  for (let start = within.start, end; start < within.end; start = end) {
    schedule.moveTo(start);
    end = Math.min(schedule.nextChange, within.end);
    yield [{ start, end }, schedule.active];
  }
}
