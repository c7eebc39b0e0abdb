import { type Frames, SAMPLE_RATE } from '../../time/units.js';
import type { Tunable } from '../processor.js';

export interface CompressorSettings {
  /** The share of the level above the threshold that is taken off: 1 − 1/ratio. */
  readonly strength: number;
  readonly thresholdDb: number;
  /** The width of the bend around the threshold. */
  readonly kneeDb: number;
  /** The times in which the reduction goes 63% of its way. */
  readonly attackMs: number;
  readonly releaseMs: number;
}

const NEPERS_PER_DB = Math.LN10 / 20;
/** Less reduction than this is none, and would soon be a slow subnormal number. */
const MIN_REDUCTION = 1e-9;

const decayOf = (ms: number) => Math.exp(-1000 / (ms * SAMPLE_RATE));

/**
 * A feed-forward peak compressor. Both channels get one gain. The reduction is held before it is
 * smoothed (Giannoulis, Massberg and Reiss's decoupled detector), so a steady tone meets the curve.
 */
export class Compressor implements Tunable<CompressorSettings> {
  #strength = 0;
  /** Levels are in nepers. */
  #threshold = 0;
  #knee = 0;
  #attack = 0;
  #release = 0;
  /** The reduction as it is held, and as it is applied. */
  readonly #state = new Float64Array(2);

  constructor(settings: CompressorSettings) {
    this.tune(settings);
  }

  tune({ strength, thresholdDb, kneeDb, attackMs, releaseMs }: CompressorSettings): void {
    this.#strength = strength;
    this.#threshold = thresholdDb * NEPERS_PER_DB;
    this.#knee = kneeDb * NEPERS_PER_DB;
    this.#attack = decayOf(attackMs);
    this.#release = decayOf(releaseMs);
  }

  process(samples: Float32Array, _start: Frames, frames: Frames): void {
    const knee = this.#knee;
    const kneeStart = this.#threshold - knee / 2;
    const quiet = Math.exp(kneeStart);
    let held = this.#state[0]!;
    let applied = this.#state[1]!;
    for (let i = 0; i < 2 * frames; i += 2) {
      const peak = Math.max(Math.abs(samples[i]!), Math.abs(samples[i + 1]!));
      let wanted = 0;
      if (peak > quiet) {
        const into = Math.max(0, Math.log(peak) - kneeStart);
        wanted = this.#strength * (into < knee ? (into * into) / (2 * knee) : into - knee / 2);
      }
      held = Math.max(wanted, wanted + (held - wanted) * this.#release);
      if (held < MIN_REDUCTION) held = 0;
      applied = held + (applied - held) * this.#attack;
      if (held === 0 && applied < MIN_REDUCTION) applied = 0;
      const gain = Math.exp(-applied);
      samples[i]! *= gain;
      samples[i + 1]! *= gain;
    }
    this.#state[0] = held;
    this.#state[1] = applied;
  }
}
