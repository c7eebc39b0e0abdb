// Chords and keys as numbers. A chord is root × 13 + quality, or NONE; a key is mode × 12 + tonic.
import * as v from 'valibot';
import { list, oneOf, type Schema } from '../../../validate.js';

/** A kind of chord, as it is written after the colon of a label. */
export type ChordQuality =
  | 'maj'
  | 'min'
  | 'dim'
  | 'aug'
  | 'sus2'
  | 'sus4'
  | '7'
  | 'maj7'
  | 'min7'
  | 'hdim7'
  | 'dim7'
  | 'minmaj7'
  | 'aug7';

/** The qualities that labels may have: a named set, or a list. */
export type ChordVocabulary = 'full' | 'sevenths' | 'triads' | 'majmin' | ChordQuality[];

/** Each quality's semitones above the root, and the triad that it holds. */
const TABLE: [quality: ChordQuality, intervals: number[], triad: ChordQuality][] = [
  ['maj', [0, 4, 7], 'maj'],
  ['min', [0, 3, 7], 'min'],
  ['dim', [0, 3, 6], 'dim'],
  ['aug', [0, 4, 8], 'aug'],
  ['sus2', [0, 2, 7], 'sus2'],
  ['sus4', [0, 5, 7], 'sus4'],
  ['7', [0, 4, 7, 10], 'maj'],
  ['maj7', [0, 4, 7, 11], 'maj'],
  ['min7', [0, 3, 7, 10], 'min'],
  ['hdim7', [0, 3, 6, 10], 'dim'],
  ['dim7', [0, 3, 6, 9], 'dim'],
  ['minmaj7', [0, 3, 7, 11], 'min'],
  ['aug7', [0, 4, 8, 10], 'aug'],
];
const NAMES = TABLE.map(([quality]) => quality);
const ROOTS = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];

export const INTERVALS = TABLE.map(([, intervals]) => intervals);
export const QUALITIES = TABLE.length;
export const NONE = 12 * QUALITIES;
export const CHORDS = NONE + 1;
/** The twelve roots, and a thirteenth that is NONE's. */
export const GROUPS = 13;
export const KEYS = 24;
/** In training, a time whose chord is not given. */
export const UNKNOWN = -1;

export const pitchClass = (pitch: number): number => ((pitch % 12) + 12) % 12;
export const rootOf = (chord: number): number => Math.floor(chord / QUALITIES);
export const modeOf = (key: number): number => (key < 12 ? 0 : 1);
/** A group as the semitones above a key's tonic. NONE's stays as it is. */
export const degreeOf = (group: number, key: number): number =>
  group === 12 ? 12 : pitchClass(group - key);

export const moveKey = (key: number, semitones: number): number =>
  12 * modeOf(key) + pitchClass(key + semitones);
export const moveChord = (chord: number, semitones: number): number =>
  chord === NONE || chord === UNKNOWN ? chord : (chord + pitchClass(semitones) * QUALITIES) % NONE;

export const chordName = (chord: number): string =>
  chord === NONE ? 'N' : `${ROOTS[rootOf(chord)]}:${NAMES[chord % QUALITIES]}`;
export const keyName = (key: number): string => `${ROOTS[key % 12]}:${NAMES[modeOf(key)]}`;

/** Flats are read too. `X` is UNKNOWN, and what is no label gives undefined. */
export function chordNamed(label: unknown): number | undefined {
  if (label === 'N' || label === 'X') return label === 'N' ? NONE : UNKNOWN;
  const match = typeof label === 'string' && /^([A-G])([#b]?):(\w+)$/.exec(label);
  const quality = match ? NAMES.indexOf(match[3] as ChordQuality) : -1;
  if (!match || quality < 0) return undefined;
  const root = ROOTS.indexOf(match[1]!) + Number(match[2] === '#') - Number(match[2] === 'b');
  return pitchClass(root) * QUALITIES + quality;
}

/** A key is named as its tonic triad is. */
export function keyNamed(name: unknown): number | undefined {
  const chord = chordNamed(name) ?? UNKNOWN;
  if (chord === UNKNOWN || chord === NONE || chord % QUALITIES > 1) return undefined;
  return 12 * (chord % QUALITIES) + rootOf(chord);
}

const VOCABULARIES = {
  full: NAMES,
  sevenths: ['maj', 'min', '7', 'maj7', 'min7'],
  triads: ['maj', 'min', 'dim', 'aug'],
  majmin: ['maj', 'min'],
} satisfies Record<string, ChordQuality[]>;

export const VOCABULARY: Schema<ChordVocabulary> = v.lazy((input) =>
  Array.isArray(input)
    ? list(oneOf(...NAMES), 1, 100)
    : oneOf('full', 'sevenths', 'triads', 'majmin'),
);

/** What each chord is called in a vocabulary: itself, or else its triad, or else UNKNOWN. */
export function reductionTo(vocabulary: ChordVocabulary): number[] {
  const allowed: ChordQuality[] = Array.isArray(vocabulary) ? vocabulary : VOCABULARIES[vocabulary];
  return Array.from({ length: CHORDS }, (_, chord) => {
    if (chord === NONE) return NONE;
    const [quality, , triad] = TABLE[chord % QUALITIES]!;
    if (allowed.includes(quality)) return chord;
    return allowed.includes(triad) ? rootOf(chord) * QUALITIES + NAMES.indexOf(triad) : UNKNOWN;
  });
}
