// The one place where users' text files are read.
import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { GroovelogError, quote } from '../errors.js';
import { fileError } from './file-error.js';

export interface TextOptions {
  /** For a file with no byte-order mark. Without it, what is not Unicode is read as Windows-1252. */
  encoding?: string;
  /** Told when the encoding had to be guessed. */
  onWarning?: (message: string) => void;
}

/** Half of what one string can hold. */
const MAX_BYTES = 2 ** 28;

/** Reads a file, or standard input for `-`. `name` is what messages should call it. */
export async function readText(
  path: string,
  options: TextOptions,
): Promise<{ text: string; name: string }> {
  const name = path === '-' ? 'standard input' : quote(path);
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      chunks.push(chunk as Buffer);
      size += (chunk as Buffer).length;
      if (size > MAX_BYTES)
        throw new GroovelogError('out_of_range', `${name} is larger than 256 MiB`);
    }
  } catch (error) {
    throw fileError(error, 'read', path);
  }
  return { text: decodeText(Buffer.concat(chunks), name, options), name };
}

export function decodeText(
  bytes: Buffer,
  name: string,
  { encoding, onWarning }: TextOptions,
): string {
  if (encoding !== undefined && !iconv.encodingExists(encoding)) {
    throw new GroovelogError('invalid_argument', `unknown encoding ${quote(encoding)}`);
  }
  const known = markedEncoding(bytes) ?? encoding ?? evidentEncoding(bytes);
  const text = iconv.decode(bytes, known ?? 'windows-1252');
  if (text.includes('\0'))
    throw new GroovelogError('invalid_argument', `${name} is not a text file`);
  if (!known) {
    onWarning?.(
      `${name} is not Unicode, and was read as Windows-1252; give --encoding if it is not`,
    );
  }
  return text;
}

const MARKS = {
  'utf-32le': 'fffe0000',
  'utf-32be': '0000feff',
  'utf-16le': 'fffe',
  'utf-16be': 'feff',
  'utf-8': 'efbbbf',
};

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  return Object.entries(MARKS).find(([, mark]) => start.startsWith(mark))?.[0];
}

/** The formats read here all begin with an ASCII character, which UTF-16 pairs with a zero. */
function evidentEncoding(bytes: Buffer): string | undefined {
  if (bytes[0] === 0) return 'utf-16be';
  if (bytes[1] === 0) return 'utf-16le';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}
