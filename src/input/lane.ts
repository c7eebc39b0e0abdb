import { lastAtOrBelow } from '../time/search.js';
import type { Microseconds } from '../time/units.js';

/** A moment at which a rail should be pressed, or at the end of a hold released. */
export interface Target {
  readonly note: number;
  readonly rail: number;
  readonly pressed: boolean;
  readonly time: Microseconds;
  /** The time of its note, which for the end of a hold is earlier. */
  readonly start: Microseconds;
}

/** The presses, or the releases, of one rail. The cost of a call does not depend on how many are used. */
export class Lane {
  /** The time of the latest target that was missed. */
  lastMissed = -Infinity;
  readonly #targets: readonly Target[];
  readonly #times: Float64Array;
  /**
   * Place i + 1 is target i, between two ends that are never used. An unused place points to itself, and
   * a used one toward the next that may be unused.
   */
  readonly #later: Int32Array;
  readonly #earlier: Int32Array;

  /** `targets` are in order of time, and then of note. It must be reset before it is used. */
  constructor(targets: readonly Target[]) {
    this.#targets = targets;
    this.#times = Float64Array.from(targets, ({ time }) => time);
    this.#later = new Int32Array(targets.length + 2);
    this.#earlier = this.#later.slice();
  }

  /** Makes the targets of the notes from this time on unused, and all the others used. */
  reset(from: Microseconds): void {
    this.lastMissed = -Infinity;
    for (let place = 0; place < this.#later.length; place++) {
      const step = (this.#targets[place - 1]?.start ?? from) < from ? 1 : 0;
      this.#later[place] = place + step;
      this.#earlier[place] = place - step;
    }
  }

  /** Uses the nearest unused target for which `time` is not too early or late: the earliest, if several are. */
  takeNearest(time: Microseconds, maxEarly: number, maxLate: number): Target | undefined {
    const split = lastAtOrBelow(this.#times, time) + 1;
    const late = time - (this.#times[follow(this.#earlier, split) - 1] ?? -Infinity);
    const early = (this.#times[follow(this.#later, split + 1) - 1] ?? Infinity) - time;
    if (late <= maxLate && late <= early) return this.takeFirstAt(time - late);
    return early <= maxEarly ? this.takeFirstAt(time + early) : undefined;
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
