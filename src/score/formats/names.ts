// The formats' names, and how a file's is told. It loads none of their code.
import { extname } from 'node:path';

const EXTENSIONS: Record<ScoreFormat, string[]> = {
  midi: ['.mid', '.midi', '.smf'],
  kar: ['.kar'],
  rmi: ['.rmi', '.rmid'],
  musicxml: ['.musicxml', '.xml'],
  mxl: ['.mxl'],
  abc: ['.abc'],
  alda: ['.alda'],
  midicapl: ['.midica', '.midicapl', '.mpl'],
  json: ['.json'],
  yaml: ['.yaml', '.yml'],
};

/** `kar` and `rmi` are MIDI as karaoke and in a RIFF wrapper, and `mxl` is zipped MusicXML. `midicapl` is only written. */
export type ScoreFormat = BinaryFormat | 'musicxml' | 'abc' | 'alda' | 'midicapl' | 'json' | 'yaml';

export const SCORE_FORMATS = Object.keys(EXTENSIONS) as ScoreFormat[];

/** As much of a file as `detectFormat` looks at. */
export const HEAD_BYTES = 65_536;

export function formatOfPath(path: string): ScoreFormat | undefined {
  const extension = extname(path).toLowerCase();
  return SCORE_FORMATS.find((format) => EXTENSIONS[format].includes(extension));
}

/** Goes by content, and then by the extension. Alda has no sure sign, so a file with neither is tried for it last. */
export function detectFormat(bytes: Buffer, path = ''): ScoreFormat | undefined {
  const head = bytes.toString('latin1', 0, HEAD_BYTES);
  if (/^(MThd|RIFF.{4}RMID)/s.test(head)) return 'midi';
  if (head.startsWith('PK\x03\x04')) return 'mxl';
  // Without its zeros and its byte-order mark, ASCII looks the same in every Unicode encoding.
  const text = head.replaceAll('\0', '').replace(/^[\s\x80-\xff]+/, '');
  if (/^<(\?xml|!DOCTYPE|!--|score-|opus)/.test(text)) return 'musicxml';
  if (/^\{\s*"/.test(text)) return 'json';
  if (text.startsWith('%abc') || (/^X:[ \t]*\d/m.test(text) && /^K:/m.test(text))) return 'abc';
  if (/^resolution: \d+\r?$/m.test(text)) return 'yaml';
  // Compressed data can hold any short run of letters, but is full of control characters.
  const looksLikeAlda =
    !/[^\s -\xff]/.test(text) && /^[ \t]*[a-z][\w/+-]{1,200}( "[\w-]{2,200}")?:\s/m.test(text);
  return formatOfPath(path) ?? (looksLikeAlda ? 'alda' : undefined);
}

/** The formats that are bytes, and not text. */
export type BinaryFormat = 'midi' | 'kar' | 'rmi' | 'mxl';

export const isMidi = (format: ScoreFormat | undefined) =>
  format === 'midi' || format === 'kar' || format === 'rmi';

/** What else a score can be turned into, by extension. None of these is read. */
export const RENDERINGS = ['wav', 'svg', 'png', 'npy'] as const;
