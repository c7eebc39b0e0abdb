import { lastAtOrBelow } from '../time/search.js';
import type { Microseconds } from '../time/units.js';

/** A moment at which a rail should be pressed, or at the end of a hold released. */
export interface Target {
  readonly note: number;
  readonly rail: number;
  readonly pressed: boolean;
  readonly time: Microseconds;
}

/** The presses, or the releases, of one rail. The cost of a call does not depend on how many are used. */
export class Lane {
  readonly #targets: readonly Target[];
  readonly #times: Float64Array;
  /**
   * Place i + 1 is target i, between two ends that are never used. An unused place points to itself, and
   * a used one toward the next that may be unused.
   */
  readonly #later: Int32Array;
  readonly #earlier: Int32Array;

  /** `targets` are in order of time, and then of note. */
  constructor(targets: readonly Target[]) {
    this.#targets = targets;
    this.#times = Float64Array.from(targets, ({ time }) => time);
    this.#later = new Int32Array(targets.length + 2).map((_, place) => place);
    this.#earlier = this.#later.slice();
  }

  /** Uses the unused target that is nearest and within `window`: the earliest, if several are. */
  takeNearest(time: Microseconds, window: Microseconds): Target | undefined {
    const split = lastAtOrBelow(this.#times, time) + 1;
    const [before, after] = [follow(this.#earlier, split), follow(this.#later, split + 1)];
    const [late, early] = [
      time - (this.#times[before - 1] ?? -Infinity),
      (this.#times[after - 1] ?? Infinity) - time,
    ];
    if (Math.min(late, early) > window) return undefined;
    return this.takeFirstAt(late <= early ? time - late : time + early);
  }

  /** The first unused target at just this time, if there is one. */
  firstAt(time: Microseconds): Target | undefined {
    const target = this.#targets[this.#placeFrom(time) - 1];
    return target?.time === time ? target : undefined;
  }

  /** Uses that target, which must exist. */
  takeFirstAt(time: Microseconds): Target {
    const place = this.#placeFrom(time);
    this.#later[place] = place + 1;
    this.#earlier[place] = place - 1;
    return this.#targets[place - 1]!;
  }

  #placeFrom(time: Microseconds): number {
    return follow(this.#later, lastAtOrBelow(this.#times, time - 1) + 2);
  }
}

/** Halves each path that it walks. */
function follow(links: Int32Array, place: number): number {
  while (links[place] !== place) place = links[place] = links[links[place]!]!;
  return place;
}
