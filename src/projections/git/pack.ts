// Writes objects straight into git pack files. isomorphic-git can only pack objects that it has first
// written as loose files, a few hundred a second, and it makes no deltas.
import { createHash } from 'node:crypto';
import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { crc32 } from '../../files/crc32.js';
import { makeDelta, varint } from './delta.js';

export type ObjectType = 'commit' | 'tree' | 'blob';

export interface GitObject {
  /** In hex. */
  readonly oid: string;
  readonly content: Buffer;
}

interface Place {
  readonly offset: number;
  readonly crc: number;
  /** How many deltas lie between it and a whole object. */
  readonly depth: number;
}

const TYPE_CODES = { commit: 1, tree: 2, blob: 3, delta: 6 };
const HEADER_BYTES = 12;
/** As `git repack` has it. */
const MAX_DEPTH = 50;
/** A pack is held in memory until it reaches one of these. */
const MAX_OBJECTS = 200_000;
const MAX_BYTES = 2 ** 26;
/** Anything shorter is mostly a hash, and not worth starting zlib for. */
const MIN_DEFLATED_BYTES = 192;
const sha1 = (...parts: Uint8Array[]) =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest();

export function gitObject(type: ObjectType, content: Buffer): GitObject {
  const oid = createHash('sha1')
    .update(`${type} ${content.length}\0`)
    .update(content)
    .digest('hex');
  return { oid, content };
}

export class PackWriter {
  readonly #folder: string;
  readonly #places = new Map<string, Place>();
  #bytes = Buffer.alloc(2 ** 16);
  #size = HEADER_BYTES;

  /** `folder` is the repository's `objects/pack`. */
  constructor(folder: string) {
    this.#folder = folder;
  }

  /** `base` is an earlier object of the same type that this one is much like. */
  add(type: ObjectType, { oid, content }: GitObject, base?: GitObject): void {
    if (this.#places.has(oid)) return;
    const from = base && this.#places.get(base.oid);
    const delta = from && from.depth < MAX_DEPTH && makeDelta(base.content, content);
    const isDelta = delta && delta.length < content.length / 2;
    const data = isDelta ? delta : content;
    const head = [(TYPE_CODES[isDelta ? 'delta' : type] << 4) | (data.length & 15)];
    if (data.length > 15) head.splice(0, 1, head[0]! | 128, ...varint(data.length >>> 4));
    if (isDelta) head.push(...backOffset(this.#size - from.offset));
    const offset = this.#size;
    this.#append(Buffer.from(head));
    this.#append(
      data.length < MIN_DEFLATED_BYTES ? stored(data) : deflateSync(data, { chunkSize: 1024 }),
    );
    const crc = crc32(this.#bytes, 0, offset, this.#size);
    this.#places.set(oid, { offset, crc, depth: isDelta ? from.depth + 1 : 0 });
    if (this.#places.size >= MAX_OBJECTS || this.#size >= MAX_BYTES) this.flush();
  }

  /** Puts what has been added on the disk. Git sees a pack only once its index is there. */
  flush(): void {
    if (this.#places.size === 0) return;
    const body = this.#bytes.subarray(0, this.#size);
    body.write('PACK');
    body.set(words([2, this.#places.size]), 4);
    const checksum = sha1(body);
    const name = `pack-${checksum.toString('hex')}`;
    this.#write(`${name}.pack`, [body, checksum]);
    this.#write(`${name}.idx`, indexOf(this.#places, checksum));
    this.#places.clear();
    this.#size = HEADER_BYTES;
  }

  #append(part: Buffer): void {
    const end = this.#size + part.length;
    if (end > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], 2 * end);
    this.#size += part.copy(this.#bytes, this.#size);
  }

  #write(name: string, parts: Buffer[]): void {
    const draft = join(this.#folder, 'tmp_groovelog');
    const fd = openSync(draft, 'w');
    try {
      try {
        for (const part of parts) writeFileSync(fd, part);
        fsyncSync(fd);
      } finally {
        closeSync(fd);
      }
      renameSync(draft, join(this.#folder, name));
    } finally {
      rmSync(draft, { force: true });
    }
  }
}

/** Version 2: a signature, counts by first byte, then the names, checksums and offsets in order. */
function indexOf(places: Map<string, Place>, checksum: Buffer): Buffer[] {
  const oids = [...places.keys()].sort();
  const fanOut = Array.from({ length: 256 }, () => 0);
  for (const oid of oids) fanOut[parseInt(oid.slice(0, 2), 16)]!++;
  for (let i = 1; i < 256; i++) fanOut[i]! += fanOut[i - 1]!;
  const parts = [
    words([0xff744f63, 2, ...fanOut]),
    Buffer.from(oids.join(''), 'hex'),
    words(oids.map((oid) => places.get(oid)!.crc)),
    words(oids.map((oid) => places.get(oid)!.offset)),
    checksum,
  ];
  return [...parts, sha1(...parts)];
}

/** A zlib stream of one block that is not compressed, with its Adler-32. */
function stored(data: Buffer): Buffer {
  const stream = Buffer.allocUnsafe(data.length + 11);
  stream.set([0x78, 1, 1, data.length, 0, ~data.length, 255]);
  stream.set(data, 7);
  let [a, b] = [1, 0];
  for (const byte of data) b += a += byte;
  stream.writeUInt32BE((b % 65_521) * 65_536 + (a % 65_521), 7 + data.length);
  return stream;
}

const words = (values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32();

/** Seven bits to a byte, the highest first, with 1 taken off at each step. */
function backOffset(distance: number): number[] {
  const bytes = [distance & 127];
  while ((distance >>>= 7) > 0) bytes.unshift((--distance & 127) | 128);
  return bytes;
}
