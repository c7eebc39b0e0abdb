import { type Frames, SAMPLE_RATE } from '../../time/units.js';
import type { Processor } from '../processor.js';

/** Ring modulation: each tone becomes two, `hz` above and below it. */
export class Robot implements Processor {
  readonly #step: number;
  readonly #origin: Frames;

  /** The carrier is a cosine from frame `origin`, so at 0 Hz it changes nothing. */
  constructor(hz: number, origin: Frames) {
    this.#step = hz / SAMPLE_RATE;
    this.#origin = origin;
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    for (let frame = 0; frame < frames; frame++) {
      const phase = (start + frame - this.#origin) * this.#step;
      const carrier = Math.cos(2 * Math.PI * (phase - Math.floor(phase)));
      samples[2 * frame]! *= carrier;
      samples[2 * frame + 1]! *= carrier;
    }
  }
}
