import { extname } from 'node:path';
import { openingOf } from '../../files/head.js';
import { hasMidiSignature } from '../formats/names.js';

/** .sm and .ssc share a reader. */
export type ChartFamily = 'osu' | 'stepmania' | 'midi';

/** As much of a file as `chartFamilyOf` looks at. */
const HEAD_BYTES = 4096;

const EXTENSIONS = new Map<string, ChartFamily>([
  ['.osu', 'osu'],
  ['.sm', 'stepmania'],
  ['.ssc', 'stepmania'],
  ['.mid', 'midi'],
  ['.midi', 'midi'],
  ['.rmi', 'midi'],
  ['.kar', 'midi'],
]);

/** Judges by content, and then by extension. JSON is no chart, whatever it is called. */
export function chartFamilyOf(bytes: Buffer, path: string): ChartFamily | undefined {
  const head = bytes.toString('latin1', 0, HEAD_BYTES);
  if (hasMidiSignature(head)) return 'midi';
  const text = openingOf(head);
  if (text.startsWith('{')) return undefined;
  if (text.startsWith('osu file format')) return 'osu';
  if (/^[ \t]*#(VERSION|TITLE|MUSIC|OFFSET|BPMS|NOTES|NOTEDATA):/im.test(text)) return 'stepmania';
  return EXTENSIONS.get(extname(path).toLowerCase());
}
