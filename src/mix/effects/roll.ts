import type { Frames } from '../../time/units.js';
import { ease } from '../blend.js';
import type { Cycle } from '../params.js';
import type { Processor } from '../processor.js';
import { RAMP_FRAMES } from '../span.js';

export const SEAM_FRAMES = RAMP_FRAMES / 2;

/**
 * Plays its first cycle again in each later one. A cycle's end fades into what came just before the
 * first, so the loop has no click and keeps its attack.
 */
export class Roll implements Processor {
  readonly #cycle: Cycle;
  /** The seam's frames, and then the loop. */
  readonly #loop: Float32Array;
  #recorded: number;
  #played: number;
  #count: number | undefined;

  /** It is given `lead` frames, up to `SEAM_FRAMES`, before its first cycle. */
  constructor(cycle: Cycle, longest: Frames, lead: Frames) {
    this.#cycle = cycle;
    this.#loop = new Float32Array(2 * (SEAM_FRAMES + Math.ceil(longest) + 1));
    this.#recorded = this.#played = 2 * (SEAM_FRAMES - lead);
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    const phases = this.#cycle.phase.values(start, frames);
    const periods = this.#cycle.period.values(start, frames);
    const loop = this.#loop;
    for (let i = 0; i < 2 * frames && this.#recorded < loop.length; i++) {
      loop[this.#recorded++] = samples[i]!;
    }
    let count = this.#count ?? Math.max(0, Math.floor(phases[0]!));
    let at = this.#played;
    for (let frame = 0; frame < frames; frame++, at += 2) {
      const phase = phases[frame]!;
      if (phase >= count + 1) {
        count = Math.floor(phase);
        at = 2 * SEAM_FRAMES;
      }
      const seam = Math.min(SEAM_FRAMES, periods[frame]! / 4);
      const left = Math.ceil((count + 1 - phase) * periods[frame]!);
      const share = left < seam ? ease(1 - left / seam) : 0;
      const before = left < seam ? 2 * (SEAM_FRAMES - left) : 0;
      at = Math.min(at, loop.length - 2);
      samples[2 * frame] = loop[at]! * (1 - share) + loop[before]! * share;
      samples[2 * frame + 1] = loop[at + 1]! * (1 - share) + loop[before + 1]! * share;
    }
    this.#count = count;
    this.#played = at;
  }
}
