// Onsets weighed against the loudness around them, so that neither the level nor a fade matters.
import { type Onsets, STEP_RATE } from './onsets.js';
import { mean, movingMean } from './series.js';

export interface Accents {
  /** Every onset. */
  all: Float32Array;
  /** The heavy ones, such as kicks and snares, with cymbals and soft notes played down. */
  heavy: Float32Array;
  punch: Float32Array;
  low: Float32Array;
  high: Float32Array;
}

const SURROUNDINGS = 2 * STEP_RATE;
/** As a share of the mean loudness: what is 30 dB below that is not brought up any further. */
const FLOOR = 0.18;
/** The low range has few bands, but it carries the beat. */
const LOW_WEIGHT = 3;

export function accentsOf(onsets: Onsets): Accents {
  const floor = FLOOR * mean(onsets.loudness) || 1;
  const around = movingMean(onsets.loudness, SURROUNDINGS);
  // Smoothing gathers an attack that spans several steps, and forgives a player a few milliseconds.
  const weigh = (rises: Float32Array) =>
    movingMean(
      movingMean(
        rises.map((rise, i) => rise / (around[i]! + floor)),
        1,
      ),
      1,
    );
  const [low, mid, high] = [weigh(onsets.low), weigh(onsets.mid), weigh(onsets.high)];
  return {
    all: mid.map((value, i) => LOW_WEIGHT * low[i]! + value + high[i]!),
    heavy: mid.map((value, i) => (LOW_WEIGHT * low[i]! + value) ** 2),
    punch: weigh(onsets.punch).map((value) => value ** 2),
    low: low.map((value) => value ** 2),
    high: high.map((value) => value ** 2),
  };
}
