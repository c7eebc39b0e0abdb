// Fits the networks so that the labelled path is likely given the notes, as in a conditional random
// field. The gradient is what the labelled paths expect, less what all paths do.
import { ALL_KEYS, type Chain, chainOf } from './chain.js';
import { Emissions, type Evidence, makeUnits } from './evidence.js';
import type { LabelledBeat } from './examples.js';
import type { ChordModel } from './model.js';
import { CHORDS, NONE, QUALITIES, UNKNOWN } from './names.js';
import type { Network } from './network.js';
import { posterior } from './posterior.js';

/** The most beats in one update. */
export const PASSAGE = 48;
const DECAY = 0.05;
/** A root whose slopes are all under this teaches nothing, and most are. */
const NEGLIGIBLE = 0.002;

/** Adam, with decoupled weight decay. */
class Optimizer {
  readonly gradient: Float64Array;
  readonly #weights: Float64Array;
  readonly #mean: Float64Array;
  readonly #power: Float64Array;
  #steps = 0;

  constructor({ weights }: Network) {
    this.#weights = weights;
    this.gradient = new Float64Array(weights.length);
    this.#mean = new Float64Array(weights.length);
    this.#power = new Float64Array(weights.length);
  }

  climb(rate: number): void {
    const [weights, mean, power, gradient] = [
      this.#weights,
      this.#mean,
      this.#power,
      this.gradient,
    ];
    const unbias = Math.sqrt(1 - 0.999 ** ++this.#steps) / (1 - 0.9 ** this.#steps);
    for (let i = 0; i < weights.length; i++) {
      mean[i]! += 0.1 * (gradient[i]! - mean[i]!);
      power[i]! += 0.001 * (gradient[i]! * gradient[i]! - power[i]!);
      weights[i]! +=
        rate * ((unbias * mean[i]!) / (Math.sqrt(power[i]!) + 1e-3) - DECAY * weights[i]!);
    }
    gradient.fill(0);
  }
}

export class Fitter {
  readonly #emissions: Emissions;
  readonly #chains: Chain[];
  readonly #pitch: Optimizer;
  readonly #rhythm: Optimizer;
  readonly #units = Array.from({ length: PASSAGE }, makeUnits);

  constructor(model: ChordModel) {
    this.#emissions = new Emissions(model);
    this.#chains = ALL_KEYS.map((key) => chainOf(model.tables, [key]));
    this.#pitch = new Optimizer(this.#emissions.pitch);
    this.#rhythm = new Optimizer(this.#emissions.rhythm);
  }

  get weights(): ChordModel['weights'] {
    return {
      pitch: [...this.#emissions.pitch.weights],
      rhythm: [...this.#emissions.rhythm.weights],
    };
  }

  /** One update, from beats that share a key. */
  learn(passage: LabelledBeat[], rate: number): void {
    const emissions = this.#emissions;
    const free = passage.map(({ frame, features }, t) =>
      emissions.ofBeat(frame, features, this.#units[t]!),
    );
    const labelled = free.map((beat, t) => heldTo(beat, passage[t]!.chord));
    // For each chord, and then for the change.
    const slopes = passage.map(() => new Float64Array(CHORDS + 1));
    for (const [evidence, sign] of [
      [labelled, 1],
      [free, -1],
    ] as const) {
      posterior(this.#chains[passage[0]!.key]!, evidence, (t, states, change) => {
        const slope = slopes[t]!;
        for (let chord = 0; chord < CHORDS; chord++) slope[chord]! += sign * states[chord]!;
        slope[CHORDS]! += sign * change;
      });
    }

    passage.forEach(({ frame, features }, t) => {
      if (frame.isSilent) return;
      const [slope, units] = [slopes[t]!, this.#units[t]!];
      for (let root = 0; root < 12; root++) {
        const own = slope.subarray(root * QUALITIES, (root + 1) * QUALITIES);
        if (own.some((value) => Math.abs(value) > NEGLIGIBLE))
          emissions.pitch.learn(features.pitch, root, units[root]!, own, this.#pitch.gradient);
      }
      const pair = Float64Array.of(slope[CHORDS]!, slope[NONE]!);
      emissions.rhythm.learn(features.rhythm, 0, units[12]!, pair, this.#rhythm.gradient);
    });
    this.#pitch.climb(rate);
    this.#rhythm.climb(rate);
  }
}

function heldTo(beat: Evidence, chord: number): Evidence {
  if (chord === UNKNOWN) return beat;
  return { ...beat, chords: new Float64Array(CHORDS).fill(1, chord, chord + 1) };
}
