import { now } from '../../time/now.js';
import type { Microseconds } from '../../time/units.js';

/** A timer may be a millisecond out, so the last stretch is waited for by blocking. */
const BLOCK_MICROSECONDS = 2000;
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Runs items at their times, and those with equal times in order. It blocks, so a child runs it. */
export class Schedule<T> {
  readonly #run: (item: T) => void;
  readonly #waiting: { time: Microseconds; item: T }[] = [];
  readonly #sleeper = new Int32Array(new SharedArrayBuffer(4));
  #timer: NodeJS.Timeout | undefined;
  #immediate: NodeJS.Immediate | undefined;

  constructor(run: (item: T) => void) {
    this.#run = run;
  }

  add(time: Microseconds, item: T): void {
    let low = 0;
    for (let high = this.#waiting.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.#waiting[middle]!.time <= time) low = middle + 1;
      else high = middle;
    }
    this.#waiting.splice(low, 0, { time, item });
    if (low === 0) this.#advance();
  }

  /** Forgets all that is not yet due, and gives how much that was. */
  clear(): number {
    this.#runDue();
    clearTimeout(this.#timer);
    return this.#waiting.splice(0).length;
  }

  #runDue(): void {
    while (this.#left() <= 0) this.#run(this.#waiting.shift()!.item);
  }

  #left(): Microseconds {
    return (this.#waiting[0]?.time ?? Infinity) - now();
  }

  /** Blocks once at most, so that new messages are taken in between those of a dense stream. */
  readonly #advance = (): void => {
    clearTimeout(this.#timer);
    clearImmediate(this.#immediate);
    const left = this.#left();
    if (left > 0 && left <= BLOCK_MICROSECONDS) Atomics.wait(this.#sleeper, 0, 0, left / 1000);
    this.#runDue();
    if (this.#waiting.length === 0) return;
    const delayMs = Math.floor((this.#left() - BLOCK_MICROSECONDS / 2) / 1000);
    if (delayMs < 1) this.#immediate = setImmediate(this.#advance);
    else this.#timer = setTimeout(this.#advance, Math.min(delayMs, MAX_TIMER_MS));
  };
}
