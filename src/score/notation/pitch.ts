// How pitches and keys are spelled. A place on the line of fifths counts from C, so F is −1 and F♯ is 6.
import type { Note } from '../model.js';

export interface Key {
  /** From −7 to 7. */
  fifths: number;
  mode: Mode;
}

export interface Spelling {
  /** `A` to `G`. */
  letter: string;
  /** Sharps; flats are negative. */
  alter: number;
  /** Middle C begins the fourth. */
  octave: number;
}

const LINE = 'FCGDAEB';
const SEMITONES: Record<string, number> = { C: 0, D: 2, E: 4, F: 5, G: 7, A: 9, B: 11 };
/** The fifths from a major key's tonic to that of each mode with its signature. */
const MODES = {
  major: 0,
  ionian: 0,
  minor: 3,
  aeolian: 3,
  dorian: 2,
  phrygian: 4,
  lydian: -1,
  mixolydian: 1,
  locrian: 5,
};
type Mode = keyof typeof MODES;

/** The semitones above C of the letters from C to B. */
export const LETTER_SEMITONES = [0, 2, 4, 5, 7, 9, 11];

export const modulo = (value: number, by: number) => ((value % by) + by) % by;

const atPlace = (place: number) => ({
  letter: LINE[modulo(place + 1, 7)]!,
  alter: Math.floor((place + 1) / 7),
});

/** A key of more than seven sharps or flats becomes the one that sounds the same. */
export function keyOf({ fifths, mode = 'major' }: { fifths: number; mode?: string }): Key {
  return {
    fifths: Math.abs(fifths) > 7 ? modulo(fifths + 5, 12) - 5 : fifths,
    mode: Object.hasOwn(MODES, mode) ? (mode as Mode) : 'major',
  };
}

export const tonicOf = ({ fifths, mode }: Key) => atPlace(fifths + MODES[mode]);

/** What a key's signature does to a letter. */
export const alterIn = ({ fifths }: Key, letter: string): number =>
  Math.floor((fifths + 6 - LINE.indexOf(letter)) / 7);

/** As the note names itself, or else with the accidental that is nearest to the key. */
export function spell({ pitch, name }: Pick<Note, 'pitch' | 'name'>, key: Key): Spelling {
  const named = name === undefined ? undefined : parseName(name);
  if (named && 12 * (named.octave + 1) + SEMITONES[named.letter]! + named.alter === pitch)
    return named;
  // A minor key leans to the sharp side, for its raised sixth and seventh.
  const flattest = key.fifths - (MODES[key.mode] === 3 ? 2 : 3);
  const place = flattest + modulo(pitch * 7 - flattest, 12);
  const { letter, alter } = atPlace(place > 12 ? place - 12 : place < -8 ? place + 12 : place);
  return { letter, alter, octave: (pitch - alter - SEMITONES[letter]!) / 12 - 1 };
}

function parseName(name: string): Spelling | undefined {
  const [, letter, signs = '', octave] = /^([A-G])(##?|bb?)?(-?\d)$/.exec(name) ?? [];
  if (letter === undefined) return undefined;
  return { letter, alter: signs[0] === 'b' ? -signs.length : signs.length, octave: Number(octave) };
}

/** `alter` as a run of one of two signs. */
export const signsOf = (alter: number, sharp: string, flat: string): string =>
  (alter < 0 ? flat : sharp).repeat(Math.abs(alter));
