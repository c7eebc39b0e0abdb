// Reads single files out of a zip, by its central directory. No size that it states is trusted.
import { createRequire } from 'node:module';
import type * as Fflate from 'fflate';
import { quote } from '../../../errors.js';
import { crc32 } from '../../../files/crc32.js';
import { MAX_BYTES } from '../../limits.js';
import type { Problems } from '../../problems.js';

const [ENTRY, LOCAL, END, END_64] = ['PK\x01\x02', 'PK\x03\x04', 'PK\x05\x06', 'PK\x06\x06'];
const [STORED, DEFLATED] = [0, 8];
/** In place of a number that is in the entry's Zip64 field. */
const SEE_ZIP64 = 0xff_ff_ff_ff;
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
  /** Where each file's entry is in the directory. */
  readonly #entries = new Map<string, number>();
  readonly #bytes: Buffer;
  readonly #problems: Problems;

  constructor(bytes: Uint8Array, problems: Problems) {
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#problems = problems;
    const end = this.#bytes.lastIndexOf(END, undefined, 'latin1');
    if (end < 0) throw problems.error('it is not a zip archive, or is cut short');
    let at = this.#number(end + 16, 4);
    if (at === SEE_ZIP64) at = this.#number(this.#bytes.lastIndexOf(END_64, end, 'latin1') + 48, 6);
    for (let count = 1; this.#has(ENTRY, at); count++) {
      problems.limit(count, MAX_ENTRIES, 'files');
      const nameEnd = at + 46 + this.#number(at + 28, 2);
      this.#entries.set(this.#bytes.toString('utf8', at + 46, nameEnd).replaceAll('\\', '/'), at);
      at = nameEnd + this.#number(at + 30, 2) + this.#number(at + 32, 2);
    }
  }

  get names(): string[] {
    return [...this.#entries.keys()];
  }

  /** One of `names`, which may unpack to at most `limit` bytes. */
  read(name: string, limit = MAX_BYTES): Uint8Array {
    const at = this.#entries.get(name)!;
    const method = this.#number(at + 10, 2);
    if (this.#number(at + 8, 2) & 1) throw this.#error(name, 'is encrypted', 'unsupported');
    if (method !== STORED && method !== DEFLATED)
      throw this.#error(name, `is packed by method ${method}, not deflate`, 'unsupported');

    const { size, packedSize, header } = this.#extentOf(at);
    if (!this.#has(LOCAL, header)) throw this.#error(name, 'is damaged');
    const start = header + 30 + this.#number(header + 26, 2) + this.#number(header + 28, 2);
    const packed = this.#bytes.subarray(start, start + packedSize);
    if (size > limit)
      throw this.#error(name, `unpacks to more than the limit of ${limit} bytes`, 'out_of_range');
    this.#checkRatio(name, size, packed.length);
    const bytes = method === STORED ? packed : this.#inflate(name, packed, size);
    if (crc32(bytes) >>> 0 !== this.#number(at + 16, 4))
      throw this.#error(name, 'is damaged: its checksum is wrong');
    return bytes;
  }

  #extentOf(at: number): { size: number; packedSize: number; header: number } {
    let field = at + 46 + this.#number(at + 28, 2);
    const end = field + this.#number(at + 30, 2);
    while (field < end && this.#number(field, 2) !== 1) field += 4 + this.#number(field + 2, 2);
    let wide = 0;
    const numberAt = (place: number) => {
      const value = this.#number(place, 4);
      return value === SEE_ZIP64 && field < end ? this.#number(field + 4 + 8 * wide++, 6) : value;
    };
    return { size: numberAt(at + 24), packedSize: numberAt(at + 20), header: numberAt(at + 42) };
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

  #has(signature: string, at: number): boolean {
    return this.#bytes.toString('latin1', at, at + 4) === signature;
  }

  #number(at: number, length: number): number {
    if (at + length <= this.#bytes.length) return this.#bytes.readUIntLE(at, length);
    throw this.#problems.error('its zip directory is damaged');
  }

  #error(name: string, cause: string, code?: 'unsupported' | 'out_of_range'): Error {
    return this.#problems.error(`${quote(name)} in it ${cause}`, undefined, code);
  }
}
