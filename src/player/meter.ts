import type { Microseconds } from '../time/units.js';

/** How playback has gone so far. */
export interface PlayerStats {
  /** Times that the output ran dry, or the track had to wait for its music. */
  underruns: number;
  /** Blocks that have been mixed. */
  blocks: number;
  /** The time that a block lasts. Mixing one must take less. */
  blockTime: Microseconds;
  /** The time that mixing one took, on average and at worst. */
  meanMixTime: Microseconds;
  worstMixTime: Microseconds;
}

const [UNDERRUNS, BLOCKS, MEAN, WORST] = [0, 1, 2, 3];

/** The audio worker counts, and any thread reads. */
export class Meter {
  readonly buffer: SharedArrayBuffer;
  readonly #counts: Uint32Array;
  #total = 0;

  constructor(buffer = new SharedArrayBuffer(4 * Uint32Array.BYTES_PER_ELEMENT)) {
    this.buffer = buffer;
    this.#counts = new Uint32Array(buffer);
  }

  countUnderrun(): void {
    Atomics.add(this.#counts, UNDERRUNS, 1);
  }

  countBlock(time: Microseconds): void {
    const blocks = Atomics.add(this.#counts, BLOCKS, 1) + 1;
    Atomics.store(this.#counts, MEAN, Math.round((this.#total += time) / blocks));
    if (time > Atomics.load(this.#counts, WORST)) Atomics.store(this.#counts, WORST, time);
  }

  read(blockTime: Microseconds): PlayerStats {
    const count = (index: number) => Atomics.load(this.#counts, index);
    return {
      underruns: count(UNDERRUNS),
      blocks: count(BLOCKS),
      blockTime,
      meanMixTime: count(MEAN),
      worstMixTime: count(WORST),
    };
  }
}
