// Pitches as letters and accidentals, and the intervals of transposing instruments.
import { LETTER_SEMITONES } from '../../notation/pitch.js';

const LETTERS = ['C', 'D', 'E', 'F', 'G', 'A', 'B'];

export interface Spelling {
  /** Letters up from C0. */
  degree: number;
  /** Semitones up from the letter's natural. */
  alter: number;
}

/** From written to sounding pitch, octaves included. */
export interface Interval {
  letters: number;
  semitones: number;
}

export const UNISON: Interval = { letters: 0, semitones: 0 };

const letterOf = (degree: number) => ((degree % 7) + 7) % 7;
const octaveOf = (degree: number) => Math.floor(degree / 7);

export function spell(step: string | undefined, alter = 0, octave = 4): Spelling | undefined {
  const letter = LETTERS.indexOf(step?.toUpperCase() ?? '');
  return letter < 0 ? undefined : { degree: 7 * octave + letter, alter };
}

export const pitchOf = ({ degree, alter }: Spelling): number =>
  12 * (octaveOf(degree) + 1) + LETTER_SEMITONES[letterOf(degree)]! + alter;

/** A quarter tone goes toward the natural, so that the note keeps its letter. */
export const toSemitones = (alter: number): number =>
  Math.sign(alter) * Math.ceil(Math.abs(alter) - 0.5) + 0;

/** How far an interval moves a key signature. */
export const fifthsOf = ({ letters, semitones }: Interval): number => 7 * semitones - 12 * letters;

/** A result that would need more than a double sharp or flat takes another letter. */
export function transpose(spelling: Spelling, { letters, semitones }: Interval): Spelling {
  const pitch = pitchOf(spelling) + semitones;
  const on = (degree: number) => ({ degree, alter: pitch - pitchOf({ degree, alter: 0 }) });
  const moved = on(spelling.degree + letters);
  return Math.abs(moved.alter) <= 2 ? moved : on(Math.round(((pitch - 12) * 7) / 12));
}

export const accidentalOf = (alter: number): string =>
  (alter < 0 ? 'b' : '#').repeat(Math.min(2, Math.abs(alter)));

/** Such as `Bb`. */
export const classNameOf = ({ degree, alter }: Spelling): string =>
  LETTERS[letterOf(degree)]! + accidentalOf(alter);

/** Such as `Bb3`. */
export const nameOf = (spelling: Spelling): string =>
  `${classNameOf(spelling)}${octaveOf(spelling.degree)}`;
