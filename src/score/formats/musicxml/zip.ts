// Reads single files out of a zip, by its central directory. No size that it states is trusted.
import { createRequire } from 'node:module';
import type * as Fflate from 'fflate';
import { quote } from '../../../errors.js';
import { crc32 } from '../../../files/crc32.js';
import {
  END,
  END_64,
  ENTRY,
  ENTRY_BYTES,
  hasSignature,
  headerLengthOf,
  LOCAL,
  LOCAL_BYTES,
  obstacleOf,
  parseZipEntry,
  readWide,
  restLengthOf,
  SEE_ZIP64,
  STORED,
  type ZipEntry,
} from '../../../files/zip-entry.js';
import { MAX_BYTES } from '../../limits.js';
import type { Problems } from '../../problems.js';

const MAX_ENTRIES = 65_535;
/** Scores shrink by 20 to 60 times, and one that is all repetition by about 300. Deflate's most is 1032. */
const MAX_RATIO = 500;
/** Any ratio will do up to this size. */
const SMALL_BYTES = 2 ** 24;
/** Inflated at a time, which gives at most 8 MiB. */
const STEP = 2 ** 13;
/** Steps that give nothing, after which the stream is over. fflate would copy all that follows at each one. */
const MAX_IDLE = 32;

let loaded: typeof Fflate | undefined;
export const fflate = (): typeof Fflate =>
  (loaded ??= createRequire(import.meta.url)('fflate') as typeof Fflate);

export class Zip {
  readonly #entries = new Map<string, ZipEntry>();
  readonly #bytes: Buffer;
  readonly #problems: Problems;

  constructor(bytes: Uint8Array, problems: Problems) {
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#problems = problems;
    const end = this.#bytes.lastIndexOf(END, undefined, 'latin1');
    if (end < 0) throw problems.error('it is not a zip archive, or is cut short');
    let at = this.#take(end + 16, 4).readUInt32LE();
    if (at === SEE_ZIP64)
      at = readWide(this.#take(this.#bytes.lastIndexOf(END_64, end, 'latin1') + 48, 8), 0);
    for (let count = 1; hasSignature(this.#bytes, ENTRY, at); count++) {
      problems.limit(count, MAX_ENTRIES, 'files');
      const fixed = this.#take(at, ENTRY_BYTES);
      const start = at + ENTRY_BYTES;
      at = start + restLengthOf(fixed);
      const entry = parseZipEntry(fixed, this.#bytes.subarray(start, at));
      this.#entries.set(entry.name.toString().replaceAll('\\', '/'), entry);
    }
  }

  get names(): string[] {
    return [...this.#entries.keys()];
  }

  /** One of `names`, which may unpack to at most `limit` bytes. */
  read(name: string, limit = MAX_BYTES): Uint8Array {
    const entry = this.#entries.get(name)!;
    const obstacle = obstacleOf(entry);
    if (obstacle) throw this.#error(name, obstacle, 'unsupported');

    const { method, checksum, size, packedSize, header } = entry;
    if (!hasSignature(this.#bytes, LOCAL, header)) throw this.#error(name, 'is damaged');
    const start = header + headerLengthOf(this.#take(header, LOCAL_BYTES));
    const packed = this.#bytes.subarray(start, start + packedSize);
    if (size > limit)
      throw this.#error(name, `unpacks to more than the limit of ${limit} bytes`, 'out_of_range');
    this.#checkRatio(name, size, packed.length);
    const bytes = method === STORED ? packed : this.#inflate(name, packed, size);
    if (crc32(bytes) !== checksum) throw this.#error(name, 'is damaged: its checksum is wrong');
    return bytes;
  }

  #inflate(name: string, packed: Uint8Array, size: number): Uint8Array {
    const chunks: Uint8Array[] = [];
    let [length, idle] = [0, 0];
    const inflate = new (fflate().Inflate)((chunk) => {
      chunks.push(chunk);
      length += chunk.length;
      if (chunk.length > 0) idle = 0;
    });
    for (let at = 0; at < packed.length && idle++ < MAX_IDLE; at += STEP) {
      try {
        inflate.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
      } catch {
        throw this.#error(name, 'is damaged');
      }
      if (length > size)
        throw this.#error(name, `unpacks to more than its stated ${size} bytes`, 'out_of_range');
      this.#checkRatio(name, length, at + STEP);
    }
    return Buffer.concat(chunks);
  }

  #checkRatio(name: string, size: number, packedSize: number): void {
    if (size <= SMALL_BYTES || size <= MAX_RATIO * packedSize) return;
    const cause = `unpacks to more than the limit of ${MAX_RATIO} times its packed size`;
    throw this.#error(name, cause, 'out_of_range');
  }

  #take(at: number, length: number): Buffer {
    if (at + length <= this.#bytes.length) return this.#bytes.subarray(at, at + length);
    throw this.#problems.error('its zip directory is damaged');
  }

  #error(name: string, cause: string, code?: 'unsupported' | 'out_of_range'): Error {
    return this.#problems.error(`${quote(name)} in it ${cause}`, undefined, code);
  }
}
