import type { Frames } from '../../time/units.js';
import type { Param } from '../params.js';
import { MAX_BLOCK, type Tunable } from '../processor.js';
import { Filter, type FilterMode } from './filter.js';

/** A steeper filter would swing its phase so far that it combs against the dry sound. */
const ORDER = 4;
const MIN_HZ = 20;

interface Swing {
  centerHz: number;
  depthHz: number;
}

/** A filter whose cutoff swings about its centre as a sine, upward first. */
export class LfoFilter extends Filter implements Tunable<Swing> {
  readonly #swing: Swing;

  constructor(mode: FilterMode, centerHz: number, depthHz: number, phase: Param) {
    const hz = new Float64Array(MAX_BLOCK);
    const swing = { centerHz, depthHz };
    const values = (start: Frames, frames: Frames) => {
      const { centerHz, depthHz } = swing;
      const floor = Math.min(MIN_HZ, centerHz);
      const phases = phase.values(start, frames);
      for (let i = 0; i < frames; i++) {
        hz[i] = Math.max(floor, centerHz + depthHz * Math.sin(2 * Math.PI * phases[i]!));
      }
      return hz;
    };
    super(mode, { steady: undefined, values }, ORDER);
    this.#swing = swing;
  }

  tune({ centerHz, depthHz }: Swing): void {
    this.#swing.centerHz = centerHz;
    this.#swing.depthHz = depthHz;
  }
}
