// Reads an LMDB file with plain reads. LMDB itself maps the file and trusts it, so that a file cut
// short or overwritten kills the process; here the worst outcome is `undefined`.
import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import type { Slice } from '../codec.js';
import {
  type FileKind,
  HEADER_BYTES,
  type Meta,
  METAS_BYTES,
  newestMeta,
  OVERFLOW,
  Page,
  PAGE_BYTES,
} from './pages.js';

export const DATA_FILE = 'data.mdb';

export class DataFile {
  /** Told of each run of pages that has been read and found in order. */
  onPages: ((first: number, count: number) => void) | undefined;
  readonly #fd: number;
  readonly #kind: FileKind;
  #metaBytes = Buffer.alloc(METAS_BYTES);
  #spareBytes = Buffer.alloc(METAS_BYTES);
  #meta: Meta | undefined;

  constructor(path: string, kind: FileKind = 'log') {
    this.#kind = kind;
    // Opening a pipe would otherwise wait for ever.
    this.#fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  }

  stat(): Stats {
    return fstatSync(this.#fd);
  }

  /** The same object until the file changes. A writer may be at work, so two reads must agree. */
  readMeta(): Meta | undefined {
    for (;;) {
      const bytes = this.#spareBytes;
      bytes.fill(0, this.read(bytes, 0));
      if (bytes.equals(this.#metaBytes)) return this.#meta;
      this.#meta = newestMeta(bytes, this.#kind);
      this.#spareBytes = this.#metaBytes;
      this.#metaBytes = bytes;
      // A writer may even have been stopped half way through its copy, so it is given a moment.
      if (!this.#meta) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }

  /** Undefined unless it is such a page, and no newer than `meta`. */
  readPage(number: number, kind: number, meta: Meta, page = new Page()): Page | undefined {
    const isSound =
      number <= meta.lastPage &&
      this.read(page.bytes, number * PAGE_BYTES) === PAGE_BYTES &&
      page.number === number &&
      page.kind === kind &&
      page.transaction <= meta.transaction &&
      page.hasSoundBounds();
    if (!isSound) return undefined;
    this.onPages?.(number, 1);
    return page;
  }

  /** A small value is a part of `leaf`'s bytes. */
  readValue(leaf: Page, index: number): Slice | undefined {
    const value = leaf.valueAt(index);
    if (!value) return undefined;
    const { size, start, overflow } = value;
    return overflow
      ? this.readOverflow(leaf, overflow, size)
      : { bytes: leaf.bytes, start, end: start + size };
  }

  /** Checks the run of pages that a large value is on, and gives the first `size` bytes of it. */
  readOverflow(
    leaf: Page,
    { first, count }: { first: number; count: number },
    size: number,
  ): Slice | undefined {
    const end = HEADER_BYTES + size;
    if ((first + count) * PAGE_BYTES > this.stat().size || end > 2 ** 31) return undefined;
    const head = new Page(Buffer.allocUnsafe(end));
    const isSound =
      this.read(head.bytes, first * PAGE_BYTES) === end &&
      head.number === first &&
      head.kind === OVERFLOW &&
      head.transaction <= leaf.transaction &&
      head.bytes.readUInt32LE(20) === count;
    if (!isSound) return undefined;
    this.onPages?.(first, count);
    return { bytes: head.bytes, start: HEADER_BYTES, end };
  }

  /** Gives the number of bytes read, which is short only at the end of the file. */
  read(target: Buffer, position: number): number {
    return readSync(this.#fd, target, 0, target.length, position);
  }

  close(): void {
    closeSync(this.#fd);
  }
}
