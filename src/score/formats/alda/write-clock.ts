// Alda keeps time in milliseconds, so its tolerance is in those too.
import { lastAtOrBelow } from '../../../time/search.js';
import { endOf, USUAL_QPM } from '../../make.js';
import type { Score } from '../../model.js';
import { temposOf } from '../../notation/sound.js';
import { decimal, QUARTER, shortest, toUnits, type Units } from '../../notation/units.js';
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
    const share =
      MAX_DRIFT_MS / Math.max(1e4, 1000 * new ScoreClock(score).secondsAt(endOf(score)));
    const first = { time: 0, qpm: USUAL_QPM };
    const tempos = temposOf({ ...score, tempos: [first, ...score.tempos] }).map(
      ({ time, qpm }) => ({
        time: Math.round(toUnits(time, score.resolution)),
        qpm: shortest(qpm, qpm * share),
      }),
    );
    this.changes = tempos.map(({ time }) => time);
    this.#qpms = tempos.map(({ qpm }) => qpm);
    this.#clock = new ScoreClock({ tempos, resolution: QUARTER });
  }

  /** As an attribute's value. Alda takes none below 1, so slower music is written in milliseconds. */
  tempoAt(time: Units): string {
    const qpm = Math.max(1, this.#qpmAt(time));
    return decimal(qpm, qpm < 1000 ? 12 : 6);
  }

  msAt(time: Units): number {
    return 1000 * this.#clock.secondsAt(time);
  }

  /** Whether one written tempo holds between two times, so that a note value can span them. */
  isSteady(from: Units, to: Units): boolean {
    const next = this.changes[lastAtOrBelow(this.changes, from) + 1] ?? Infinity;
    return next >= to && this.#qpmAt(from) >= 1;
  }

  msBetween(from: Units, to: Units): number {
    if (!this.isSteady(from, to)) return this.msAt(to) - this.msAt(from);
    return ((to - from) / QUARTER) * (60_000 / this.#qpmAt(from));
  }

  #qpmAt(time: Units): number {
    return this.#qpms[lastAtOrBelow(this.changes, time)]!;
  }
}
