// Letters, accidentals and keys.
import type { Pitch } from './ast.js';

/** Any letters may be altered, so it need not be a standard key. */
export interface Key {
  /** In semitones, for each letter from F to B in the order of sharps. */
  alters: number[];
  mode?: string;
}

const SHARPS = 'fcgdaeb';
/** Above C, in the order of sharps. */
const SEMITONES = [5, 0, 7, 2, 9, 4, 11];
const SIGNS = ['bb', 'b', '', '#', '##'];

/** The sharps that each scale has on F. */
const SCALES = new Map([
  ['lydian', 0],
  ['major', -1],
  ['mixolydian', -2],
  ['dorian', -3],
  ['minor', -4],
  ['phrygian', -5],
  ['locrian', -6],
]);

export const NO_KEY: Key = { alters: altersOf(0) };

export const isLetter = (text: string): boolean => text.length === 1 && SHARPS.includes(text);

function altersOf(fifths: number): number[] {
  return SEMITONES.map((_, i) => Math.floor((fifths + 6 - i) / 7));
}

/** Nothing if there is no such scale. */
export function keyOfScale(letter: string, alter: number, scale: string): Key | undefined {
  const mode = scale === 'ionian' ? 'major' : scale === 'aeolian' ? 'minor' : scale;
  const onF = SCALES.get(mode);
  if (onF === undefined) return undefined;
  return { alters: altersOf(onF + SHARPS.indexOf(letter) + 7 * alter), mode };
}

export function keyOfLetters(alters: ReadonlyMap<string, number>): Key {
  return { alters: Array.from(SHARPS, (letter) => alters.get(letter) ?? 0) };
}

/** The sharps of a standard key as it sounds. One of more than seven is given as its enharmonic. */
export function fifthsOf({ alters }: Key, transposition: number): number | undefined {
  const written = alters.reduce((sum, alter) => sum + alter);
  if (altersOf(written).some((alter, i) => alter !== alters[i])) return undefined;
  if (transposition % 12 === 0 && Math.abs(written) <= 7) return written;
  return ((((written + 7 * transposition + 5) % 12) + 12) % 12) - 5;
}

/** What decides how a pitch sounds. */
interface Tuning {
  octave: number;
  key: Key;
  transposition: number;
}

export function midiOf(pitch: Pitch, { octave, key, transposition }: Tuning): number {
  if ('midi' in pitch) return pitch.midi + transposition;
  const i = SHARPS.indexOf(pitch.letter);
  return (octave + 1) * 12 + SEMITONES[i]! + (pitch.alter ?? key.alters[i]!) + transposition;
}

/** So that a million notes share a few hundred strings. */
const names = new Map<number, string>();

/** Such as `Db4`. A transposition by other than octaves does not say how its notes are spelled. */
export function nameOf(pitch: Pitch, { octave, key, transposition }: Tuning): string | undefined {
  if ('midi' in pitch || transposition % 12 !== 0) return undefined;
  const i = SHARPS.indexOf(pitch.letter);
  const [alter, heard] = [pitch.alter ?? key.alters[i]!, octave + transposition / 12];
  const sign = SIGNS[alter + 2];
  if (sign === undefined) return undefined;
  const id = (heard * SHARPS.length + i) * SIGNS.length + alter;
  if (!names.has(id)) names.set(id, `${pitch.letter.toUpperCase()}${sign}${heard}`);
  return names.get(id);
}
