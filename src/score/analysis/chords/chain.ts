// The transition side of the model. At each beat the state stays, or else three things are drawn in
// turn: a key, a root given the key and the last root, and a quality given the key and the root.
// Taking them one at a time costs some 12,000 products a beat, where the full matrix has 14 million.
import type { Tables } from './model.js';
import { CHORDS, degreeOf, GROUPS, KEYS, modeOf, NONE, QUALITIES, rootOf } from './names.js';

/** The probability that a change of chord draws its key afresh, evenly from all. */
const MODULATION = 0.0005;

/** States are numbered by their place in `keys` × CHORDS + chord. A song starts as if after NONE. */
export interface Chain {
  keys: number[];
  /** By key, the last group and the next. */
  moves: Float64Array;
  /** The probability of each state, given its key and group. */
  picks: Float64Array;
  /** A key goes to itself with `keep`, and besides to each, itself too, with `jump`. */
  keep: number;
  jump: number;
}

export const ALL_KEYS = Array.from({ length: KEYS }, (_, key) => key);
export const GROUP_OF = Uint8Array.from({ length: CHORDS }, (_, chord) => rootOf(chord));

export function chainOf({ roots, qualities }: Tables, keys = ALL_KEYS): Chain {
  const moves = new Float64Array(keys.length * GROUPS * GROUPS);
  const picks = new Float64Array(keys.length * CHORDS).fill(1);
  keys.forEach((key, k) => {
    for (let from = 0; from < GROUPS; from++) {
      const row = roots[modeOf(key) * GROUPS + degreeOf(from, key)]!;
      for (let to = 0; to < GROUPS; to++)
        moves[(k * GROUPS + from) * GROUPS + to] = row[degreeOf(to, key)]!;
    }
    for (let chord = 0; chord < NONE; chord++) {
      const row = qualities[modeOf(key) * 12 + degreeOf(rootOf(chord), key)]!;
      picks[k * CHORDS + chord] = row[chord % QUALITIES]!;
    }
  });
  return { keys, moves, picks, keep: 1 - MODULATION, jump: MODULATION / keys.length };
}

/** The states before the first beat. */
export function startOf({ keys }: Chain): Float64Array {
  const states = new Float64Array(keys.length * CHORDS);
  keys.forEach((_, k) => (states[k * CHORDS + NONE] = 1 / keys.length));
  return states;
}
