// Where PDJE's editor keeps its working files, and how it writes positions and names.
import { createHash } from 'node:crypto';
import { isUtf8 } from 'node:buffer';
import * as v from 'valibot';
import { GroovelogError, quote } from '../../errors.js';
import { beat, denominatorOf } from '../../time/beat.js';
import type { Beats } from '../../time/units.js';
import { integer } from '../../validate.js';

/** What an exchange with PDJE carried over. */
export interface PdjeReport {
  /** Numbers of rows, keys and musics. */
  mix: number;
  notes: number;
  kv: number;
  music: number;
  /** Each thing that was left out, changed or guessed. */
  warnings: string[];
}

export type Warn = (message: string) => void;

export const MIX_FILE = 'Mixes/mixmetadata.PDJE';
export const NOTE_FILE = 'Notes/notemetadata.PDJE';
export const KEY_FILE = 'KeyValues/keyvaluemetadata.PDJE';
export const MUSIC_FOLDER = 'Musics';
export const MUSIC_FILE = 'musicmetadata.PDJE';
/** Everything that an export writes. */
export const OWN_PATH =
  /^((Mixes|Notes|KeyValues|Musics(\/[0-9A-F]{32})?)(\/[a-z]+metadata\.PDJE)?)$/;

/** URL-safe base64, padded. */
export const encodeName = (name: string) =>
  Buffer.from(name).toString('base64').replaceAll('+', '-').replaceAll('/', '_');

export function decodeName(encoded: string): string {
  const bytes = Buffer.from(encoded, 'base64');
  if (/^[\w+/-]*={0,2}$/.test(encoded) && encoded.length % 4 !== 1 && isUtf8(bytes))
    return bytes.toString();
  throw new GroovelogError('invalid_argument', `${quote(encoded)} is not a name in base64`);
}

export function musicFolderOf({ title, composer }: { title: string; composer: string }): string {
  const hash = createHash('md5').update(encodeName(title) + encodeName(composer));
  return `${MUSIC_FOLDER}/${hash.digest('hex').toUpperCase()}`;
}

const part = v.optional(integer(0), 0);
const endPart = v.optional(integer(-1), 0);
export const START = { beat: integer(0), sub_beat: part, separate: part };
export const END = { e_beat: endPart, e_subBeat: endPart, e_separate: endPart };

type Start = Record<keyof typeof START, number>;
type End = Record<keyof typeof END, number>;

export const startOf = (row: Start): Beats => beat(row.beat, row.sub_beat, row.separate || 1);

/** An end that was never set is all 0 or all −1, or else 0 with the start's own denominator. */
export function endOf(row: Start & End): Beats | undefined {
  const isUnset =
    row.e_beat <= 0 && row.e_subBeat <= 0 && (row.e_separate <= 0 || startOf(row) > 0);
  return isUnset ? undefined : beat(row.e_beat, row.e_subBeat, Math.max(1, row.e_separate));
}

/** Finer than a frame at any tempo above 3 BPM. */
const FINEST = 1_000_000;

export function toStart(position: Beats, warn: Warn): Start {
  const separate = denominatorOf(position) ?? FINEST;
  const steps = Math.round(position * separate);
  if (steps / separate !== position) warn(`beat ${position} is no fraction, and was rounded`);
  return { beat: Math.floor(steps / separate), sub_beat: steps % separate, separate };
}

export function toEnd(position: Beats | undefined, warn: Warn): End {
  if (position === undefined) return { e_beat: 0, e_subBeat: 0, e_separate: 0 };
  const { beat: e_beat, sub_beat: e_subBeat, separate: e_separate } = toStart(position, warn);
  return { e_beat, e_subBeat, e_separate };
}

/** PDJE keeps numbers as text. */
export function numberIn(text: string, field: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (Number.isFinite(value)) return value;
  throw new GroovelogError('invalid_argument', `${field} must be a number, not ${quote(text)}`);
}

/** Text, though a number that has lost its quotes will do. */
export const argument = v.optional(
  v.pipe(v.union([v.string(), v.number()], 'text'), v.transform(String)),
  '',
);
export const ARGUMENTS = { first: argument, second: argument, third: argument };
