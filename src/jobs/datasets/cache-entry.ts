// What one file converts to, and how the cache keeps it: a header's length and checksum, the header
// as JSON, and then each score as deflated JSON. Every part is checked as it is read.
import { open, writeFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { deflateRawSync, inflateRaw } from 'node:zlib';
import type { ErrorCode } from '../../errors.js';
import { crc32 } from '../../files/crc32.js';
import { makeFile } from '../../files/whole.js';
import type { Score } from '../../score/model.js';

/** Which tune of an ABC book something is about. */
export interface TuneName {
  /** What follows the file's name in an id, such as `#12`. Empty for a whole file. */
  suffix: string;
  tune?: number;
}

export interface PackedScore extends TuneName {
  /** Where it lies in the body. */
  offset: number;
  length: number;
  checksum: number;
}

export interface Header {
  /** Changes with the file, and with the code that reads it. */
  stamp: string;
  scores: PackedScore[];
  failures: (TuneName & { code: ErrorCode; message: string })[];
  warnings: string[];
}

export interface Entry {
  header: Header;
  /** Where the scores start in the cache's file; or their bytes, if no file holds them. */
  body: number | Uint8Array;
}

const PREFIX_BYTES = 8;
/** Holds the header of anything but a book, so one read is enough. */
const FIRST_READ = 2048;

export function packScores(scores: readonly (TuneName & { score: Score })[]) {
  const packed: PackedScore[] = [];
  let offset = 0;
  const parts = scores.map(({ score, ...name }) => {
    const bytes = deflateRawSync(JSON.stringify(score), { level: 1 });
    packed.push({ ...name, offset, length: bytes.length, checksum: crc32(bytes) });
    offset += bytes.length;
    return bytes;
  });
  // A small Buffer is a view of a larger one, which a message would carry whole.
  return { packed, body: new Uint8Array(Buffer.concat(parts)) };
}

export async function writeEntry(path: string, header: Header, body: Uint8Array): Promise<Entry> {
  const [prefix, text] = [Buffer.alloc(PREFIX_BYTES), Buffer.from(JSON.stringify(header))];
  prefix.writeUInt32LE(text.length, 0);
  prefix.writeInt32LE(crc32(text), 4);
  await makeFile(path, (draft) => writeFile(draft, Buffer.concat([prefix, text, body])));
  return { header, body: PREFIX_BYTES + text.length };
}

/** Gives nothing for an entry that is missing, damaged or out of date. */
export async function readEntry(path: string, stamp: string): Promise<Entry | undefined> {
  try {
    let bytes = await readRange(path, 0, FIRST_READ);
    const body = PREFIX_BYTES + bytes.readUInt32LE(0);
    if (body > bytes.length) bytes = await readRange(path, 0, body);
    const text = bytes.subarray(PREFIX_BYTES, body);
    if (crc32(text) !== bytes.readInt32LE(4)) return undefined;
    const header = JSON.parse(text.toString()) as Header;
    return header.stamp === stamp ? { header, body } : undefined;
  } catch {
    return undefined;
  }
}

/** Gives nothing if the cache no longer holds it as it was written. */
export async function unpackScore(
  path: string | undefined,
  { header, body }: Entry,
  index: number,
): Promise<Score | undefined> {
  try {
    const { offset, length, checksum } = header.scores[index]!;
    const bytes =
      typeof body === 'number'
        ? await readRange(path!, body + offset, length)
        : body.subarray(offset, offset + length);
    if (crc32(bytes) !== checksum) return undefined;
    return JSON.parse((await promisify(inflateRaw)(bytes)).toString()) as Score;
  } catch {
    return undefined;
  }
}

/** A damaged length allocates no more than the file holds. */
async function readRange(path: string, position: number, length: number): Promise<Buffer> {
  const file = await open(path);
  try {
    const most = length > FIRST_READ ? Math.min(length, (await file.stat()).size) : length;
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(most), 0, most, position);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}
