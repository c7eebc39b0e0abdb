import { extname } from 'node:path';

/** .sm and .ssc share a reader. */
export type ChartFamily = 'osu' | 'stepmania' | 'midi';

/** As much of a file as `chartFamilyOf` looks at. */
export const HEAD_BYTES = 4096;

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
  if (/^(MThd|RIFF.{4}RMID)/s.test(head)) return 'midi';
  // Without its zeros and its byte-order mark, ASCII looks the same in every Unicode encoding.
  const text = head.replaceAll('\0', '').replace(/^[\s\x80-\xff]+/, '');
  if (text.startsWith('{')) return undefined;
  if (text.startsWith('osu file format')) return 'osu';
  if (/^[ \t]*#(VERSION|TITLE|MUSIC|OFFSET|BPMS|NOTES|NOTEDATA):/im.test(text)) return 'stepmania';
  return EXTENSIONS.get(extname(path).toLowerCase());
}
