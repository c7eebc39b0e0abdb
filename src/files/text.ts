// The one place where users' text files are read.
import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { GroovelogError, quote } from '../errors.js';
import { fileError } from './file-error.js';

let loaded: typeof Iconv | undefined;

/** Loaded on use, since most programs read no text. */
export const iconv = () =>
  (loaded ??= createRequire(import.meta.url)('iconv-lite') as typeof Iconv);

export interface TextOptions {
  /** For a file with no byte-order mark. Without it, what is not Unicode is read as Windows-1252. */
  encoding?: string;
  /** Told when the encoding had to be guessed. */
  onWarning?: (message: string) => void;
}

/** Half of what one string can hold. */
const MAX_BYTES = 2 ** 28;

/** What messages call a file, or standard input for `-`. */
export const nameOfFile = (path: string) => (path === '-' ? 'standard input' : quote(path));

async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  try {
    yield* path === '-' ? process.stdin : createReadStream(path);
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}

/** Reads a file, or standard input for `-`. */
export async function readBytes(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunksOf(path)) {
    chunks.push(chunk);
    if ((size += chunk.length) > MAX_BYTES) throw tooLarge(nameOfFile(path));
  }
  return Buffer.concat(chunks);
}

export async function readText(path: string, options: TextOptions): Promise<string> {
  return decodeText(await readBytes(path), nameOfFile(path), options);
}

/** Reads a file of any length line by line. Where it must be guessed, each line is judged alone. */
export async function* readLines(path: string, options: TextOptions): AsyncGenerator<string> {
  const name = nameOfFile(path);
  let { onWarning } = options;
  const warnOnce = (message: string) => {
    onWarning?.(message);
    onWarning = undefined;
  };
  let encoding: string | undefined;
  let decoder: ReturnType<typeof Iconv.getDecoder> | undefined;
  let line = '';
  let isAfterReturn = false;
  const finish = (text: string) =>
    encoding || !/[\x80-\xff]/.test(text)
      ? text
      : decodeText(Buffer.from(text, 'latin1'), name, { onWarning: warnOnce });

  for await (const chunk of chunksOf(path)) {
    if (!decoder) {
      encoding = statedEncoding(chunk, options.encoding);
      decoder = iconv().getDecoder(encoding ?? 'latin1');
    }
    const text = decoder.write(chunk);
    const parts = text.slice(+(isAfterReturn && text.startsWith('\n'))).split(/\r\n|\r|\n/);
    isAfterReturn = text.endsWith('\r');
    for (const part of parts.slice(0, -1)) {
      yield finish(line + part);
      line = '';
    }
    line += parts.at(-1)!;
    if (line.length > MAX_BYTES) throw tooLarge(`a line of ${name}`);
  }
  yield finish(line + (decoder?.end() ?? ''));
}

const tooLarge = (name: string) =>
  new GroovelogError('out_of_range', `${name} is larger than 256 MiB`);

export function decodeText(
  bytes: Buffer,
  name: string,
  { encoding, onWarning }: TextOptions,
): string {
  const known = statedEncoding(bytes, encoding) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  const text = iconv().decode(bytes, known ?? 'windows-1252');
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

/** The encoding that the first bytes show, or that the user gave. */
function statedEncoding(bytes: Buffer, given: string | undefined): string | undefined {
  if (given !== undefined && !iconv().encodingExists(given)) {
    throw new GroovelogError('invalid_argument', `unknown encoding ${quote(given)}`);
  }
  const start = bytes.toString('hex', 0, 4);
  const marked = Object.entries(MARKS).find(([, mark]) => start.startsWith(mark))?.[0];
  // The formats read here all begin with an ASCII character, which UTF-16 pairs with a zero.
  return marked ?? given ?? ['utf-16be', 'utf-16le'][bytes.subarray(0, 2).indexOf(0)];
}
