// The files of `snapshots/`. They are a cache, so nothing here fails: a file that is missing, damaged
// or cannot be written is simply not there.
import { readdirSync, readFileSync } from 'node:fs';
import { mkdir, open, rename, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { crc32 } from '../files/crc32.js';
import { requireRoom } from './lmdb/appender.js';

export const SNAPSHOTS = 'snapshots';

const DRAFT = 'new.snapshot';
const OWN_NAME = /^(new|seal|history|[0-9a-f]{16}-\d+)\.snapshot$/;
/** Changes with the shape of any snapshot, so that those of other releases are passed over. */
const VERSION = 2;
/** A block's length and checksum. A block of length 0 ends the file. */
const HEAD_BYTES = 8;
/** The last of a disk's room is left to the log. */
const SPARE_BYTES = 2 ** 20;

/** A newer Node may write what an older one refuses, which to that one is a damaged file. */
export const packBlock = (value: unknown): Buffer => serialize(value);

export class SnapshotFolder {
  readonly #path: string;

  constructor(project: string) {
    this.#path = join(project, SNAPSHOTS);
  }

  names(): string[] {
    try {
      return readdirSync(this.#path).filter((name) => OWN_NAME.test(name));
    } catch {
      return [];
    }
  }

  /** The value of each block. The checksums are chained from the name, so nothing can be moved. */
  read(name: string): unknown[] | undefined {
    try {
      const bytes = readFileSync(join(this.#path, name));
      const values: unknown[] = [];
      for (let at = 0, crc = seedOf(name); ;) {
        const start = at + HEAD_BYTES;
        const end = start + bytes.readUInt32LE(at);
        if (end > bytes.length) return undefined;
        crc = crc32(bytes, crc, start, end);
        if (crc !== bytes.readInt32LE(at + 4)) return undefined;
        if (end === start) return values;
        values.push(deserialize(bytes.subarray(start, (at = end))));
      }
    } catch {
      return undefined;
    }
  }

  /** One call at a time. The event loop turns between blocks. */
  async write(name: string, blocks: Iterable<Buffer>): Promise<void> {
    try {
      await mkdir(this.#path).catch(() => {});
      await this.remove(DRAFT);
      const file = await open(join(this.#path, DRAFT), 'wx');
      let crc = seedOf(name);
      const append = (block: Buffer) => {
        requireRoom(this.#path, block.length + SPARE_BYTES);
        const head = Buffer.alloc(HEAD_BYTES);
        head.writeUInt32LE(block.length);
        head.writeInt32LE((crc = crc32(block, crc)), 4);
        return file.writeFile(Buffer.concat([head, block]));
      };
      try {
        for (const block of blocks) await append(block);
        await append(Buffer.alloc(0));
      } finally {
        await file.close();
      }
      await rename(join(this.#path, DRAFT), join(this.#path, name));
    } catch {
      await this.remove(DRAFT);
    }
  }

  async remove(name: string): Promise<void> {
    await rm(join(this.#path, name), { force: true }).catch(() => {});
  }

  /** Removes the snapshots, and the folder too if that leaves it empty. */
  async destroy(): Promise<void> {
    for (const name of this.names()) await this.remove(name);
    await rmdir(this.#path).catch(() => {});
  }
}

const seedOf = (name: string) => crc32(Buffer.from(name), VERSION);
