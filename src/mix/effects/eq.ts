// The poles stay where they are, and only the zeros follow the gain. So a band can be killed without
// its corner sliding into the next, as a cookbook shelf's does, and 0 dB leaves the sound as it is.
import { BELL, HIGH_SHELF, LOW_SHELF } from '../../audio/sections.js';
import type { Frames } from '../../time/units.js';
import type { Param } from '../params.js';
import type { Processor } from '../processor.js';
import { butterworth, Cascade, tuningOf } from './cascade.js';

const [MID_HZ, MID_WIDTH_HZ] = [2125, 1875];
/** The width as it must be before the bilinear transform warps it. */
const MID_DAMPING = tuningOf(MID_WIDTH_HZ) * (tuningOf(MID_HZ) + 1 / tuningOf(MID_HZ));

/** `order` is the power of the sections' gain that the band reaches. */
const BANDS = {
  low: { shape: LOW_SHELF, hz: 250, dampings: butterworth(4), order: 4 },
  mid: { shape: BELL, hz: MID_HZ, dampings: [MID_DAMPING], order: 1 },
  high: { shape: HIGH_SHELF, hz: 4000, dampings: butterworth(4), order: 4 },
};

/** One band of a DJ mixer's equalizer. */
export class Eq implements Processor {
  readonly #db: Param;
  readonly #nepersPerDb: number;
  readonly #cascade: Cascade;

  constructor(band: keyof typeof BANDS, db: Param) {
    const { shape, hz, dampings, order } = BANDS[band];
    this.#db = db;
    this.#nepersPerDb = Math.LN10 / 20 / order;
    const gain = db.steady === undefined ? undefined : Math.exp(db.steady * this.#nepersPerDb);
    this.#cascade = new Cascade(shape, dampings, hz, gain);
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    if (this.#db.steady === undefined) {
      const db = this.#db.values(start, frames);
      const { gains } = this.#cascade;
      for (let i = 0; i < frames; i++) gains[i] = Math.exp(db[i]! * this.#nepersPerDb);
    }
    this.#cascade.run(samples, frames);
  }
}
