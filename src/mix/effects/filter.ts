import { HIGHPASS, LOWPASS } from '../../audio/sections.js';
import type { Frames } from '../../time/units.js';
import type { Param } from '../params.js';
import type { Processor } from '../processor.js';
import { butterworth, Cascade, tuningOf } from './cascade.js';

export type FilterMode = 'highpass' | 'lowpass';

/** A Butterworth filter, tuned anew for each frame. */
export class Filter implements Processor {
  readonly #hz: Param;
  readonly #cascade: Cascade;

  constructor(mode: FilterMode, hz: Param, order = 12) {
    const shape = mode === 'lowpass' ? LOWPASS : HIGHPASS;
    this.#hz = hz;
    this.#cascade = new Cascade(shape, butterworth(order), hz.steady, 1);
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    if (this.#hz.steady === undefined) {
      const hz = this.#hz.values(start, frames);
      const { tunings } = this.#cascade;
      for (let i = 0; i < frames; i++) tunings[i] = tuningOf(hz[i]!);
    }
    this.#cascade.run(samples, frames);
  }
}
