// The values of ABC's fields, and users' text made safe for each place where it can stand.
import type { Metre } from '../../notation/bars.js';
import { oneLine } from '../../notation/output.js';
import { type Key, signsOf, tonicOf } from '../../notation/pitch.js';
import type { Mark } from '../../notation/sheet.js';
import { decimal, oddPartOf } from '../../notation/units.js';

const CONTROLLERS = { volume: 7, pan: 10 };

const byNumber = (sign: string) => `\\u00${sign.charCodeAt(0).toString(16)}`;

/** `&` is escaped only where it would begin an entity. */
export const textOf = (text: string): string => oneLine(text).replace(/[\\%]|&(?=#?\w+;)/g, '\\$&');

/** Between quotes, where older programs take no escaped quote . */
export const quoted = (text: string): string => `"${textOf(text).replaceAll('"', byNumber)}"`;

/** One syllable of a `w:` line, with the hyphen or the space that follows it. */
export function syllableOf(text: string): string {
  const isOpen = text.length > 1 && text.endsWith('-');
  const safe = textOf(isOpen ? text.slice(0, -1) : text)
    .replace(/[_*~|]/g, byNumber)
    .replaceAll('-', '\\-')
    .replace(/\s/g, '~');
  return (safe || '*') + (isOpen ? '-' : ' ');
}

export function keyNameOf(key: Key): string {
  const { letter, alter } = tonicOf(key);
  const mode = key.mode === 'major' ? '' : key.mode === 'minor' ? 'm' : key.mode.slice(0, 3);
  return letter + signsOf(alter, '#', 'b') + mode;
}

/** ABC players take only note values as beats. */
export const isWritable = ({ denominator }: Metre): boolean => oddPartOf(denominator) === 1;

export const metreNameOf = (metre: Metre): string =>
  isWritable(metre) ? `${metre.numerator}/${metre.denominator}` : 'none';

export const tempoOf = (qpm: number): string => `1/4=${decimal(qpm, qpm < 1 ? 6 : 3)}`;

/** The same velocity on every beat. */
export const beatOf = (velocity: number): string => `beat ${velocity} ${velocity} ${velocity} 1`;

/** What follows `%%MIDI`, for a mark that changes the sound. */
export function directiveOf(mark: Mark): string | undefined {
  if (mark.kind === 'program') return `program ${mark.value}`;
  if (mark.kind !== 'volume' && mark.kind !== 'pan') return undefined;
  return `control ${CONTROLLERS[mark.kind]} ${mark.value}`;
}

/** A mark as it stands before a note. */
export function inlineOf(mark: Mark): string {
  if (mark.kind === 'tempo') return `[Q:${tempoOf(mark.value)}]`;
  if (!('text' in mark)) return `[I:MIDI ${directiveOf(mark)}]`;
  if (mark.kind === 'marker') return `[P:${textOf(mark.text).replace(/[[\]|]|^:/g, byNumber)}]`;
  // A symbol with no root would be read as one more kind of remark, so it is written as a plain one.
  return quoted(mark.kind === 'chord' && /^[A-GN(]/.test(mark.text) ? mark.text : `^${mark.text}`);
}
