import { backend } from '../../audio/kernels.js';
import { type Frames, SAMPLE_RATE } from '../../time/units.js';
import { MAX_BLOCK } from '../processor.js';

/** A section cannot be tuned to the Nyquist frequency itself, and near it would ring for seconds. */
const MAX_HZ = 23_900;

export const tuningOf = (hz: number): number =>
  Math.tan((Math.PI / SAMPLE_RATE) * Math.min(hz, MAX_HZ));

/** The dampings of a Butterworth filter, the most damped first so that no section is overdriven. */
export function butterworth(order: number): number[] {
  return Array.from({ length: order / 2 }, (_, i) => 2 * Math.cos((Math.PI * (i + 0.5)) / order));
}

/** Filter sections of one shape; see `runSections`. A setting that is left out has a value for each frame. */
export class Cascade {
  readonly tunings: Float64Array;
  readonly gains: Float64Array;
  readonly #shape: number;
  readonly #dampings: Float64Array;
  readonly #state: Float64Array;
  readonly #runSections = backend().kernels.runSections;

  constructor(shape: number, dampings: readonly number[], hz?: number, gain?: number) {
    const setting = (value?: number) =>
      value === undefined ? new Float64Array(MAX_BLOCK) : Float64Array.of(value);
    this.tunings = setting(hz && tuningOf(hz));
    this.gains = setting(gain);
    this.#shape = shape;
    this.#dampings = Float64Array.from(dampings);
    this.#state = new Float64Array(4 * dampings.length);
  }

  run(samples: Float32Array, frames: Frames): void {
    const { tunings, gains } = this;
    this.#runSections(this.#shape, this.#dampings, this.#state, tunings, gains, samples, frames);
  }
}
