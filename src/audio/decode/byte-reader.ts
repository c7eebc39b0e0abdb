import { readSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { errnoOf, fileError } from '../../files/file-error.js';
import { GroovelogError } from '../../errors.js';

/** Where bytes come from: anything that can be read once, from start to end. */
export interface ByteSource {
  /** Fills the start of `target` and gives the count; 0 means the end. */
  read(target: Uint8Array): Promise<number>;
  close(): Promise<void>;
}

/** `mayBlock` reads a regular file on the calling thread, which is quicker if it has no other work. */
export async function fileSource(path: string, mayBlock = false): Promise<ByteSource> {
  const fail = (error: unknown): never => {
    const failure = fileError(error, 'read', path);
    const misuse = ['EISDIR', 'ERR_INVALID_ARG_VALUE'].includes(errnoOf(error) ?? '');
    throw misuse
      ? new GroovelogError('invalid_argument', failure.message, { cause: error })
      : failure;
  };
  const file = await open(path).catch(fail);
  const blocks =
    mayBlock &&
    (await file.stat().then(
      (stats) => stats.isFile(),
      () => false,
    ));
  const read = async (target: Uint8Array) =>
    blocks
      ? readSync(file.fd, target)
      : (await file.read(target, 0, target.length, null)).bytesRead;
  return {
    read: (target) => read(target).catch(fail),
    close: () => file.close().catch(fail),
  };
}

export function memorySource(bytes: Uint8Array): ByteSource {
  let offset = 0;
  return {
    async read(target) {
      // Like a file, lets the event loop turn between blocks.
      await setImmediate();
      const block = bytes.subarray(offset, offset + target.length);
      target.set(block);
      offset += block.length;
      return block.length;
    },
    close: () => Promise.resolve(),
  };
}

const BLOCK_BYTES = 256 * 1024;

/** A window that slides forward over a source. A view of it lasts until the next call that waits. */
export class ByteReader {
  /** Bytes consumed so far. */
  position = 0;
  readonly #source: ByteSource;
  #window = Buffer.allocUnsafeSlow(BLOCK_BYTES);
  #start = 0;
  #end = 0;
  #ended = false;

  constructor(source: ByteSource) {
    this.#source = source;
  }

  /** The next `count` bytes, left unconsumed; fewer only at the end. Callers bound `count`. */
  peek(count: number): Promise<Buffer> {
    return this.#fill(count, Infinity);
  }

  /** Moves past bytes that have been peeked. */
  consume(count: number): void {
    this.#start += count;
    this.position += count;
  }

  async read(count: number): Promise<Buffer> {
    // Whatever was read ahead of a long run would have to be moved to make room for the next.
    const bytes = await this.#fill(count, count < BLOCK_BYTES / 2 ? Infinity : count);
    this.consume(bytes.length);
    return bytes;
  }

  /** Passes any number of bytes without holding them; false if the source ends first. */
  async skip(count: number): Promise<boolean> {
    for (let left = count; left > 0;) {
      const { length } = await this.read(Math.min(left, BLOCK_BYTES / 2));
      if (length === 0) return false;
      left -= length;
    }
    return true;
  }

  async #fill(count: number, most: number): Promise<Buffer> {
    while (this.#end - this.#start < count && !this.#ended) {
      if (this.#start === this.#end) this.#start = this.#end = 0;
      if (this.#start + count > this.#window.length) this.#makeRoom(count);
      const got = await this.#source.read(this.#window.subarray(this.#end, this.#start + most));
      this.#end += got;
      this.#ended = got === 0;
    }
    return this.#window.subarray(this.#start, Math.min(this.#end, this.#start + count));
  }

  #makeRoom(count: number): void {
    // Twice the request, so that long peeks with short steps do not move the bytes every time.
    const old = this.#window;
    if (count * 2 > old.length) this.#window = Buffer.allocUnsafeSlow(count * 2);
    this.#end = old.copy(this.#window, 0, this.#start, this.#end);
    this.#start = 0;
  }
}

/** Whether the bytes at `offset` spell `text`, one byte to a character. */
export function spells(bytes: Buffer, text: string, offset = 0): boolean {
  return bytes.toString('latin1', offset, offset + text.length) === text;
}
