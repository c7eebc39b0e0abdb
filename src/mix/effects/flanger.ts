import { type Frames, SAMPLE_RATE } from '../../time/units.js';
import type { Param } from '../params.js';
import type { Processor } from '../processor.js';

const MIN_DELAY = 0.0002 * SAMPLE_RATE;
const MAX_DELAY = 0.004 * SAMPLE_RATE;
const LINE_MASK = 511;

/** The mean of the sound and a copy whose delay swings from 0.2 to 4 ms and back in each cycle. */
export class Flanger implements Processor {
  readonly #phase: Param;
  readonly #line = new Float32Array(LINE_MASK + 1);
  #write = 0;

  constructor(phase: Param) {
    this.#phase = phase;
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    const phases = this.#phase.values(start, frames);
    const line = this.#line;
    let write = this.#write;
    for (let frame = 0; frame < frames; frame++) {
      const swing = (1 - Math.cos(2 * Math.PI * phases[frame]!)) / 2;
      const delay = MIN_DELAY + (MAX_DELAY - MIN_DELAY) * swing;
      const whole = delay | 0;
      const t = delay - whole;
      for (let i = 2 * frame; i < 2 * frame + 2; i++, write = (write + 1) & LINE_MASK) {
        line[write] = samples[i]!;
        const read = write - 2 * whole;
        const a = line[(read + 2) & LINE_MASK]!;
        const b = line[read & LINE_MASK]!;
        const c = line[(read - 2) & LINE_MASK]!;
        const d = line[(read - 4) & LINE_MASK]!;
        // A Catmull–Rom spline: a straight line would dull the highs as the delay moves.
        const late =
          b + (t / 2) * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
        samples[i] = (samples[i]! + late) / 2;
      }
    }
    this.#write = write;
  }
}
