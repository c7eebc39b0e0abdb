// Writes objects straight into git pack files. isomorphic-git can only pack objects that it has first
// written as loose files, a few hundred a second, and it makes no deltas.
import { createHash } from 'node:crypto';
import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { crc32 } from '../../files/crc32.js';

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
const MAX_OBJECTS = 500_000;
const MAX_BYTES = 2 ** 26;
/** The most that one instruction of a delta can copy, and can insert. */
const MAX_COPY = 0xffffff;
const MAX_INSERT = 127;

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
  #places = new Map<string, Place>();
  #parts: Buffer[] = [];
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
    // Most objects are tiny, and setting up zlib's usual window would be most of their cost.
    const small = data.length < 512 ? { windowBits: 9, memLevel: 2, chunkSize: 1024 } : {};
    const part = Buffer.concat([Buffer.from(head), deflateSync(data, small)]);

    this.#places.set(oid, {
      offset: this.#size,
      crc: crc32(part),
      depth: isDelta ? from.depth + 1 : 0,
    });
    this.#parts.push(part);
    this.#size += part.length;
    if (this.#places.size >= MAX_OBJECTS || this.#size >= MAX_BYTES) this.flush();
  }

  /** Puts what has been added on the disk. Git sees a pack only once its index is there. */
  flush(): void {
    if (this.#places.size === 0) return;
    const body = Buffer.concat([
      Buffer.from('PACK'),
      words([2, this.#places.size]),
      ...this.#parts,
    ]);
    const checksum = sha1(body);
    const name = `pack-${checksum.toString('hex')}`;
    this.#write(`${name}.pack`, [body, checksum]);
    this.#write(`${name}.idx`, indexOf(this.#places, checksum));
    [this.#places, this.#parts, this.#size] = [new Map(), [], HEADER_BYTES];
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

const words = (values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32();

/** Seven bits to a byte, the lowest first. */
const varint = (value: number): number[] =>
  value < 128 ? [value] : [(value & 127) | 128, ...varint(value >>> 7)];

/** Seven bits to a byte, the highest first, with 1 taken off at each step. */
function backOffset(distance: number): number[] {
  const bytes = [distance & 127];
  while ((distance >>>= 7) > 0) bytes.unshift((--distance & 127) | 128);
  return bytes;
}

/** An edit changes one place in a file or tree, so the shared start and end are all that is sought. */
function makeDelta(base: Buffer, target: Buffer): Buffer {
  const shorter = Math.min(base.length, target.length, MAX_COPY);
  let [start, end] = [0, 0];
  while (start < shorter && base[start] === target[start]) start++;
  while (start + end < shorter && base[base.length - 1 - end] === target[target.length - 1 - end])
    end++;

  const parts: Uint8Array[] = [Buffer.from([...varint(base.length), ...varint(target.length)])];
  const copy = (offset: number, length: number) => {
    const instruction = Buffer.alloc(8, 0xff);
    instruction.writeUInt32LE(offset, 1);
    instruction.writeUIntLE(length, 5, 3);
    if (length > 0) parts.push(instruction);
  };
  copy(0, start);
  for (let at = start; at < target.length - end; at += MAX_INSERT) {
    const piece = target.subarray(at, Math.min(at + MAX_INSERT, target.length - end));
    parts.push(Uint8Array.of(piece.length), piece);
  }
  copy(base.length - end, end);
  return Buffer.concat(parts);
}
