// What the readers of zip and tar share.
import type { FileHandle } from 'node:fs/promises';
import { pipeline, Readable, type Transform } from 'node:stream';
import { type ErrorCode, GroovelogError, quote } from '../../../errors.js';
import { errnoOf } from '../../../files/file-error.js';

export interface Member {
  /** As the archive has it: not yet safe to use. */
  name: string;
  /** `file`, `folder`, or what else it is, as a message says it. */
  kind: string;
  /** A file's bytes, which must be read to their end before the next member is asked for. */
  content: AsyncIterable<Buffer>;
}

const CHUNK_BYTES = 2 ** 18;

/** An archive's file. */
export class Archive {
  readonly size: number;
  readonly #file: FileHandle;
  readonly #name: string;

  /** `name` is what messages call it. */
  constructor(file: FileHandle, size: number, name: string) {
    this.#file = file;
    this.size = size;
    this.#name = name;
  }

  async read(start: number, length: number): Promise<Buffer> {
    if (start < 0 || start + length > this.size) throw this.cutShort();
    const { buffer, bytesRead } = await this.#file.read(Buffer.alloc(length), 0, length, start);
    if (bytesRead < length) throw this.cutShort();
    return buffer;
  }

  async *chunks(start: number, length: number): AsyncGenerator<Buffer, void> {
    for (let at = 0; at < length; at += CHUNK_BYTES)
      yield await this.read(start + at, Math.min(CHUNK_BYTES, length - at));
  }

  /** The chunks as one of zlib's streams gives them, no faster than they are taken. */
  async *inflated(chunks: AsyncIterable<Buffer>, zlib: Transform): AsyncGenerator<Buffer, void> {
    try {
      // The last stream of a pipeline throws the failure of any.
      yield* pipeline(Readable.from(chunks, { highWaterMark: 1 }), zlib, () => {});
    } catch (error) {
      if (errnoOf(error) === 'Z_BUF_ERROR') throw this.cutShort();
      throw errnoOf(error)?.startsWith('Z_') ? this.error('its packed data is damaged') : error;
    }
  }

  error(cause: string, code: ErrorCode = 'invalid_argument'): GroovelogError {
    return new GroovelogError(code, `cannot extract ${quote(this.#name)}: ${cause}`);
  }

  cutShort(): GroovelogError {
    return this.error('it is cut short or damaged');
  }
}

/** Takes exact numbers of bytes from chunks of any size. */
export class ByteReader {
  readonly #chunks: AsyncIterator<Buffer, void>;
  readonly #archive: Archive;
  #rest: Buffer = Buffer.alloc(0);

  constructor(chunks: AsyncIterator<Buffer, void>, archive: Archive) {
    this.#chunks = chunks;
    this.#archive = archive;
  }

  async *stream(length: number): AsyncGenerator<Buffer, void> {
    for (let left = length; left > 0;) {
      if (this.#rest.length === 0) {
        const next = await this.#chunks.next();
        if (next.done) throw this.#archive.cutShort();
        this.#rest = next.value;
      }
      const part = this.#rest.subarray(0, left);
      this.#rest = this.#rest.subarray(part.length);
      left -= part.length;
      yield part;
    }
  }

  async take(length: number): Promise<Buffer> {
    const parts: Buffer[] = [];
    for await (const part of this.stream(length)) parts.push(part);
    return Buffer.concat(parts);
  }
}

/** How a reader tells of its work. Either call may throw, to stop it. */
export interface Watcher {
  /** How much of the archive has been read. */
  onRead(position: number): void;
  /** More bytes have been unpacked. */
  onUnpacked(count: number): void;
}
