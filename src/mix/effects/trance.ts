import type { Frames } from '../../time/units.js';
import { ease } from '../blend.js';
import type { Cycle } from '../params.js';
import type { Tunable } from '../processor.js';
import { RAMP_FRAMES } from '../span.js';

const EDGE_FRAMES = RAMP_FRAMES / 2;

/**
 * A gate that is open for the first `duty` of each cycle. Both its edges come just before their time,
 * which keeps the duty, and lets the attack on the beat through whole.
 */
export class Trance implements Tunable<{ duty: number }> {
  readonly #cycle: Cycle;
  #duty: number;

  constructor(cycle: Cycle, duty: number) {
    this.#cycle = cycle;
    this.#duty = duty;
  }

  tune({ duty }: { duty: number }): void {
    this.#duty = duty;
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    const phases = this.#cycle.phase.values(start, frames);
    const periods = this.#cycle.period.values(start, frames);
    const duty = this.#duty;
    for (let frame = 0; frame < frames; frame++) {
      const share = phases[frame]! - Math.floor(phases[frame]!);
      const edge = Math.min(EDGE_FRAMES / periods[frame]!, duty, 1 - duty);
      let gain = 0;
      if (share < duty) gain = share > duty - edge ? ease((duty - share) / edge) : 1;
      else if (share > 1 - edge) gain = ease(1 - (1 - share) / edge);
      samples[2 * frame]! *= gain;
      samples[2 * frame + 1]! *= gain;
    }
  }
}
