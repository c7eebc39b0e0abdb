import { backend } from '../kernels.js';
import type { Tape } from './tape.js';

/** Onsets are found to within about this many frames. */
export const ONSET_BLOCK = 128;
/** Of two onsets within this many blocks (48 ms), only the stronger counts. */
const GAP = 18;
/** A level is taken over this many blocks, and weighs the first the most. */
const AHEAD = 4;
/** It is compared with the highest of these 43 ms, so that the pulses of a low note are no onsets. */
const BEHIND = 16;
/** In power. A false onset does little harm, and a missed one smears. */
const RISE = 1.7;
/** −80 dBFS. */
const SILENCE = 1e-8 * ONSET_BLOCK;
/** A rise in the highs is heard as a sharper attack than the same rise in the whole. */
const HIGHS_WEIGHT = 4;

/** Blocks that are measured at a time. */
const BATCH = 16;
const RING = 64;
const MASK = RING - 1;

/** The tape is read no further than this from where onsets are asked for. */
export const ONSET_REACH = (GAP + BEHIND + AHEAD + BATCH) * ONSET_BLOCK;

/** Finds the attacks on a tape, in order: sharp rises in its power, or in that of its highs. */
export class Onsets {
  readonly #tape: Tape;
  /** Rings by block: of the whole sound, and then of its highs. */
  readonly #powers = new Float64Array(2 * RING);
  readonly #levels = new Float64Array(2 * RING);
  readonly #strengths = new Float64Array(RING);
  readonly #batch = new Float32Array(2 * BATCH);
  readonly #kernels = backend().kernels;
  #measured: number;
  #next: number;

  constructor(tape: Tape, from: number) {
    this.#tape = tape;
    this.#next = Math.ceil(from / ONSET_BLOCK);
    this.#measured = this.#next - GAP - BEHIND;
  }

  /** The frame of the next onset, if there is one up to `limit`. It is not passed until `skip`. */
  peek(limit: number): number | undefined {
    for (; this.#next * ONSET_BLOCK <= limit; this.#next++) {
      while (this.#measured < this.#next + GAP + AHEAD) this.#measure();
      if (this.#isStrongest(this.#next)) return this.#next * ONSET_BLOCK;
    }
    return undefined;
  }

  skip(): void {
    this.#next++;
  }

  #isStrongest(block: number): boolean {
    const strengths = this.#strengths;
    const own = strengths[block & MASK]!;
    if (own === 0) return false;
    for (let i = 1; i <= GAP; i++) {
      if (strengths[(block - i) & MASK]! >= own || strengths[(block + i) & MASK]! > own)
        return false;
    }
    return true;
  }

  #measure(): void {
    const from = this.#tape.locate(this.#measured * ONSET_BLOCK - 1, BATCH * ONSET_BLOCK + 1);
    this.#kernels.measureFrames(this.#tape.samples, from, ONSET_BLOCK, this.#batch);
    for (let i = 0; i < BATCH; i++) {
      const block = this.#measured++;
      this.#powers[block & MASK] = this.#batch[2 * i]!;
      this.#powers[RING + (block & MASK)] = this.#batch[2 * i + 1]! * HIGHS_WEIGHT ** 2;
      this.#rate(block - AHEAD + 1);
    }
  }

  #rate(block: number): void {
    const levels = this.#levels;
    let strength = 0;
    for (let ring = 0; ring < 2 * RING; ring += RING) {
      let level = 0;
      for (let i = 0; i < AHEAD; i++)
        level += this.#powers[ring + ((block + i) & MASK)]! * (AHEAD - i);
      levels[ring + (block & MASK)] = level;
      let before = SILENCE;
      for (let i = AHEAD; i <= BEHIND; i++) {
        const earlier = levels[ring + ((block - i) & MASK)]!;
        if (earlier > before) before = earlier;
      }
      if (level > RISE * before) strength += Math.sqrt(level) - Math.sqrt(before);
    }
    this.#strengths[block & MASK] = strength;
  }
}
