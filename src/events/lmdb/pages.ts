// The layout of an LMDB data file on a 64-bit machine: two meta pages, and then the pages of two
// B-trees. One tree holds the records, and the other lists the free pages. Nothing here trusts a byte.
export const PAGE_BYTES = 4096;
/** A page's number (8), the transaction that wrote it (8), padding (2), its kind (2), two bounds. */
export const HEADER_BYTES = 24;
/** The part of the file that holds both meta pages' fields. */
export const METAS_BYTES = PAGE_BYTES + 168;

export const BRANCH = 1;
export const LEAF = 2;
export const OVERFLOW = 4;
const META = 8;

const NODE_HEADER_BYTES = 8;
const BIG_DATA = 1;
const OVERFLOW_LINK_BYTES = 24;
const INTEGER_KEYS = 8;
const SIGNATURE = Buffer.from('dec0efbe020000000000000000000000', 'hex');
const MAX_DEPTH = 32;
const MAX_MAP_BYTES = 2 ** 44;

export interface Tree {
  readonly depth: number;
  readonly entries: number;
  readonly root: number;
}

/** The state after one transaction. */
export interface Meta {
  readonly transaction: number;
  readonly lastPage: number;
  readonly free: Tree;
  readonly records: Tree;
}

const readUint64 = (bytes: Buffer, at: number) =>
  bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) * 2 ** 32;

/** A log is only appended to, under integer keys. A keyed file has bytes for keys. */
export type FileKind = 'log' | 'keyed';

/** The meta pages are written in turn. If either is wrong, the newest events may be hidden. */
export function newestMeta(bytes: Buffer, kind: FileKind): Meta | undefined {
  if (bytes.length < METAS_BYTES) return undefined;
  const [even, odd] = [0, 1].map((number) =>
    parseMeta(bytes.subarray(number * PAGE_BYTES), number, kind),
  );
  if (!even || !odd) return undefined;
  const [older, newer] = even.transaction < odd.transaction ? [even, odd] : [odd, even];
  const follows =
    newer.transaction === 0 ||
    (newer.transaction === older.transaction + 1 && even.transaction % 2 === 0);
  return follows && (kind === 'keyed' || newer.records.entries >= older.records.entries)
    ? newer
    : undefined;
}

function parseMeta(page: Buffer, number: number, kind: FileKind): Meta | undefined {
  const tree = (at: number): Tree => ({
    depth: page.readUInt16LE(at + 6),
    entries: readUint64(page, at + 32),
    root: readUint64(page, at + 40),
  });
  const [free, records] = [tree(48), tree(96)];
  const meta = {
    free,
    records,
    lastPage: readUint64(page, 144),
    transaction: readUint64(page, 152),
  };
  const isSound = ({ depth, entries, root }: Tree) =>
    depth === 0
      ? entries === 0 && root === 2 ** 64
      : depth < MAX_DEPTH &&
        entries > 0 &&
        root <= meta.lastPage &&
        entries < meta.lastPage * PAGE_BYTES;
  const isMeta =
    readUint64(page, 0) === number &&
    page.readUInt16LE(18) === META &&
    SIGNATURE.equals(page.subarray(24, 40)) &&
    page.readUInt32LE(48) === PAGE_BYTES &&
    (page.readUInt16LE(52) & 0x3fff) === INTEGER_KEYS &&
    page.readUInt16LE(100) === (meta.transaction === 0 || kind === 'keyed' ? 0 : INTEGER_KEYS) &&
    Math.max(readUint64(page, 40), meta.lastPage * PAGE_BYTES) < MAX_MAP_BYTES;
  return isMeta && isSound(free) && isSound(records) ? meta : undefined;
}

/** Where a node's value is: in its own page, or else on a run of pages from `overflow` on. */
export interface Value {
  readonly size: number;
  readonly start: number;
  readonly overflow?: { readonly first: number; readonly count: number };
}

/** A branch or leaf page. Every offset in it is checked as it is used. */
export class Page {
  readonly bytes: Buffer;

  constructor(bytes: Buffer = Buffer.allocUnsafe(PAGE_BYTES)) {
    this.bytes = bytes;
  }

  get number(): number {
    return readUint64(this.bytes, 0);
  }

  get transaction(): number {
    return readUint64(this.bytes, 8);
  }

  get kind(): number {
    return this.#uint16(18);
  }

  /** The number of nodes. */
  get length(): number {
    return this.#uint16(20) >> 1;
  }

  /** Whether the nodes lie clear of the room that LMDB would put the next one in. */
  hasSoundBounds(): boolean {
    const [lower, upper] = [this.#uint16(20), this.#uint16(22)];
    let least = PAGE_BYTES;
    if (lower === 0 || lower % 2 !== 0 || lower > upper || upper > PAGE_BYTES - HEADER_BYTES)
      return false;
    for (let i = 0; i < lower >> 1; i++) least = Math.min(least, this.#node(i));
    return least === upper + HEADER_BYTES;
  }

  /** Whether the nodes lie end to end up to the end of the page, as moving them takes for granted. */
  isTiled(): boolean {
    let next = HEADER_BYTES + this.#uint16(22);
    for (const node of Uint32Array.from({ length: this.length }, (_, i) => this.#node(i)).sort()) {
      if (node !== next) return false;
      const value =
        this.kind === BRANCH
          ? 0
          : this.#uint16(node + 4) === BIG_DATA
            ? OVERFLOW_LINK_BYTES
            : this.#uint32(node);
      next += NODE_HEADER_BYTES + this.#uint16(node + 6) + value;
      next += next % 2;
    }
    return next === PAGE_BYTES;
  }

  keyBytesAt(index: number): Buffer {
    const at = this.#node(index) + NODE_HEADER_BYTES;
    return this.bytes.subarray(at, at + this.#uint16(at - 2));
  }

  /** Undefined unless the key has `size` bytes. The first key of a branch page is empty. */
  keyAt(index: number, size: 4 | 8): number | undefined {
    const at = this.#node(index) + NODE_HEADER_BYTES;
    if (at + size > PAGE_BYTES || this.#uint16(at - 2) !== size) return undefined;
    return size === 4 ? this.#uint32(at) : readUint64(this.bytes, at);
  }

  childAt(index: number): number {
    const node = this.#node(index);
    return this.#uint32(node) + this.#uint16(node + 4) * 2 ** 32;
  }

  valueAt(index: number): Value | undefined {
    const node = this.#node(index);
    const size = this.#uint32(node);
    const flags = this.#uint16(node + 4);
    const start = node + NODE_HEADER_BYTES + this.#uint16(node + 6);
    if (flags === 0) return start + size <= PAGE_BYTES ? { size, start } : undefined;
    if (flags !== BIG_DATA || start + OVERFLOW_LINK_BYTES > PAGE_BYTES) return undefined;
    const overflow = {
      first: readUint64(this.bytes, start),
      count: readUint64(this.bytes, start + 16),
    };
    return HEADER_BYTES + size <= overflow.count * PAGE_BYTES
      ? { size, start, overflow }
      : undefined;
  }

  #node(index: number): number {
    return HEADER_BYTES + this.#uint16(HEADER_BYTES + 2 * index);
  }

  /** Past the end of the page, bytes read as 0. */
  #uint16(at: number): number {
    return this.bytes[at]! | (this.bytes[at + 1]! << 8);
  }

  #uint32(at: number): number {
    return this.#uint16(at) + this.#uint16(at + 2) * 0x10000;
  }
}
