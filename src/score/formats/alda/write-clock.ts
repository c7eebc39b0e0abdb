// Alda keeps time in milliseconds, so its tolerance is in those too.
import { lastAtOrBelow } from '../../../time/search.js';
import { endOf, USUAL_QPM } from '../../make.js';
import type { Score } from '../../model.js';
import { temposOf } from '../../notation/sound.js';
import { QUARTER, shortest, toUnits, type Units } from '../../notation/units.js';
import { ScoreClock } from '../../timing.js';

/** What shortening the tempos' decimals may add to the whole score. */
const MAX_DRIFT_MS = 0.5;

/** The score's tempos as they are written. */
export class Timeline {
  /** Where the tempo changes. The first is 0. */
  readonly changes: Units[];
  readonly #qpms: number[];
  readonly #clock: ScoreClock;

  constructor(score: Score) {
    const share = MAX_DRIFT_MS / Math.max(1e4, 1000 * new ScoreClock(score).secondsAt(endOf(score)));
    const first = { time: 0, qpm: USUAL_QPM };
    const tempos = temposOf({ ...score, tempos: [first, ...score.tempos] }).map(({ time, qpm }) => ({
      time: Math.round(toUnits(time, score.resolution)),
      qpm: shortest(qpm, qpm * share),
    }));
    this.changes = tempos.map(({ time }) => time);
    this.#qpms = tempos.map(({ qpm }) => qpm);
    this.#clock = new ScoreClock({ tempos, resolution: QUARTER });
  }

  qpmAt(time: Units): number {
    return this.#qpms[lastAtOrBelow(this.changes, time)]!;
  }

  msAt(time: Units): number {
    return 1000 * this.#clock.secondsAt(time);
  }

  isSteady(from: Units, to: Units): boolean {
    return (this.changes[lastAtOrBelow(this.changes, from) + 1] ?? Infinity) >= to;
  }

  msBetween(from: Units, to: Units): number {
    if (!this.isSteady(from, to)) return this.msAt(to) - this.msAt(from);
    return ((to - from) / QUARTER) * (60_000 / this.qpmAt(from));
  }
}
