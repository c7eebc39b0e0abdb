import type { Frames } from '../../time/units.js';
import type { Param } from '../params.js';
import type { Processor } from '../processor.js';

/** A gain of 10^(2·drive), and then the soft clip x − x³/3, which levels off at ±2/3. */
export class Distortion implements Processor {
  readonly #drive: Param;

  constructor(drive: Param) {
    this.#drive = drive;
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    const drives = this.#drive.values(start, frames);
    let gain = 1;
    for (let frame = 0; frame < frames; frame++) {
      const drive = drives[frame]!;
      if (frame === 0 || drive !== drives[frame - 1]) gain = Math.exp(2 * Math.LN10 * drive);
      for (let i = 2 * frame; i < 2 * frame + 2; i++) {
        const x = Math.max(-1, Math.min(1, samples[i]! * gain));
        samples[i] = x - (x * x * x) / 3;
      }
    }
  }
}
