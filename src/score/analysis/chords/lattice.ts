// Answers that weigh all paths: the chords that each beat may have, and the key of the whole.
import * as v from 'valibot';
import { GroovelogError } from '../../../errors.js';
import { fields, flag, integer, parse } from '../../../validate.js';
import type { ScoreInput } from '../../validate.js';
import { lastSounding } from './evidence.js';
import { hear, LABEL_OPTIONS, type LabelChordsOptions } from './hear.js';
import type { ChordModel } from './model.js';
import { chordName, CHORDS, keyName, KEYS, moveChord, moveKey, UNKNOWN } from './names.js';
import { posterior } from './posterior.js';

/** What `chordLattice` takes. */
export interface ChordLatticeOptions extends LabelChordsOptions {
  /** The most candidates for a beat. The default is 10. */
  limit?: number;
  /** Whether one chord in two keys is two candidates. By default it is one, with their sum. */
  byKey?: boolean;
}

/** A chord that a beat may have. */
export interface ChordCandidate {
  /** As in `labelChords`. */
  label: string;
  /** Its likeliest key, or with `byKey` its own. Null if the score has no pitched note. */
  key: string | null;
  /** Given the whole score. Those of all a beat's chords sum to 1. */
  probability: number;
}

/** One beat of a lattice. */
export interface ChordLatticeBeat {
  /** In seconds. */
  start: number;
  /** In seconds. */
  end: number;
  /** The likeliest first. */
  candidates: ChordCandidate[];
}

/** What `estimateKey` takes. */
export interface EstimateKeyOptions {
  /** The default is that of `labelChords`. */
  model?: ChordModel;
}

/** The main key of a score. */
export interface KeyEstimate {
  /** Such as `C:maj` or `F#:min`. */
  key: string;
  /** Its pitch class, with C as 0. */
  tonic: number;
  /** A modal tune is given one of the two. */
  mode: 'major' | 'minor';
  /** The share of the sounding time that the model expects to be in this key. */
  confidence: number;
}

const KEY_OPTIONS = fields({ model: LABEL_OPTIONS.model });
const OPTIONS = fields({
  ...LABEL_OPTIONS,
  limit: v.optional(integer(1), 10),
  byKey: v.optional(flag, false),
});

/** The likeliest chords of each beat, with their probabilities. */
export function chordLattice(
  score: ScoreInput,
  options: ChordLatticeOptions = {},
): ChordLatticeBeat[] {
  const { limit, byKey, ...rest } = parse(OPTIONS, options, 'chordLattice options');
  const { frames, origin, chain, evidence, reduction } = hear(score, rest);
  const hasKey = lastSounding(frames) >= 0;
  const beats: ChordLatticeBeat[] = [];
  posterior(chain, evidence, (t, states) => {
    const shares = reduce(states, reduction);
    if (!byKey || !hasKey) poolKeys(shares);
    const candidates = largest(shares, limit).map((state) => ({
      label: chordName(moveChord(state % CHORDS, origin)),
      key: hasKey ? keyName(moveKey(Math.floor(state / CHORDS), origin)) : null,
      probability: Math.min(1, shares[state]!),
    }));
    beats.push({ start: frames[t]!.start, end: frames[t]!.end, candidates });
  });
  return beats.reverse();
}

function reduce(states: Float64Array, reduction: number[]): Float64Array {
  const shares = new Float64Array(states.length);
  reduction.forEach((name, chord) => {
    if (name === UNKNOWN) return;
    for (let first = 0; first < states.length; first += CHORDS)
      shares[first + name]! += states[first + chord]!;
  });
  return shares;
}

/** Moves all of each chord's probability to its likeliest key. */
function poolKeys(shares: Float64Array): void {
  for (let chord = 0; chord < CHORDS; chord++) {
    let [best, top, total] = [chord, 0, 0];
    for (let state = chord; state < shares.length; state += CHORDS) {
      if (shares[state]! > top) [best, top] = [state, shares[state]!];
      total += shares[state]!;
      shares[state] = 0;
    }
    shares[best] = total;
  }
}

/** The places of the largest values above 0, in order. */
function largest(values: Float64Array, limit: number): number[] {
  const places: number[] = [];
  const trim = () => places.sort((a, b) => values[b]! - values[a]!).splice(limit);
  for (let i = 0, least = 0; i < values.length; i++) {
    if (values[i]! > least && places.push(i) > 2 * limit) least = values[trim()[0]!]!;
  }
  trim();
  return places;
}

/** The key that the notes are in for longest. Key signatures are not read. */
export function estimateKey(score: ScoreInput, options: EstimateKeyOptions = {}): KeyEstimate {
  const { frames, origin, chain, evidence } = hear(
    score,
    parse(KEY_OPTIONS, options, 'estimateKey options'),
  );
  if (lastSounding(frames) < 0)
    throw new GroovelogError('invalid_argument', 'the score has no pitched notes, and so no key');
  const seconds = new Float64Array(KEYS);
  posterior(chain, evidence, (t, states) => {
    const { start, end, isSilent } = frames[t]!;
    for (let key = 0; key < KEYS && !isSilent; key++)
      for (let chord = 0; chord < CHORDS; chord++)
        seconds[key]! += (end - start) * states[key * CHORDS + chord]!;
  });
  const longest = Math.max(...seconds);
  const key = moveKey(seconds.indexOf(longest), origin);
  return {
    key: keyName(key),
    tonic: key % 12,
    mode: key < 12 ? 'major' : 'minor',
    confidence: longest / seconds.reduce((sum, time) => sum + time, 0),
  };
}
