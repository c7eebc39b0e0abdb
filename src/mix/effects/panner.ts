import type { Frames } from '../../time/units.js';
import type { Param } from '../params.js';
import type { Tunable } from '../processor.js';

/** Swings the balance as a sine, to the right first. It only turns a side down, so it cannot clip. */
export class Panner implements Tunable<{ depth: number }> {
  readonly #phase: Param;
  #depth: number;

  constructor(phase: Param, depth: number) {
    this.#phase = phase;
    this.#depth = depth;
  }

  tune({ depth }: { depth: number }): void {
    this.#depth = depth;
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    const phases = this.#phase.values(start, frames);
    for (let frame = 0; frame < frames; frame++) {
      const pan = this.#depth * Math.sin(2 * Math.PI * phases[frame]!);
      samples[2 * frame + (pan > 0 ? 0 : 1)]! *= Math.cos((Math.PI / 2) * pan);
    }
  }
}
