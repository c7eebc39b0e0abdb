// Sets of named blobs under a size cap. The set that was used longest ago is the first to go.
//
//   totals          the number of sets, their bytes, and the latest use
//   set/<key>       a set's description, bytes and latest use
//   use/<number>    the key of the set whose latest use that is
//   blob/<key>/<name>
//
// Every value starts with a checksum of its key and its bytes.
import { PAGE_BYTES } from '../events/lmdb/pages.js';
import { crc32 } from '../files/crc32.js';
import { Damaged, type Database, GuardedDatabase } from './guarded-database.js';

export interface BlobSetStats {
  entries: number;
  bytes: number;
}

interface Totals extends BlobSetStats {
  use: number;
}

interface Entry<T> {
  description: T;
  bytes: number;
  use: number;
}

const CHECKSUM_BYTES = 4;
/** A key, a checksum and LMDB's own headers. */
const RECORD_BYTES = 128;

export class BlobSets<T> {
  readonly #database: GuardedDatabase;
  readonly #maxBytes: number;

  static async open<T>(path: string, maxBytes: number): Promise<BlobSets<T>> {
    const sets = new BlobSets<T>(new GuardedDatabase(path), maxBytes);
    try {
      await sets.#makeRoom(0);
      return sets;
    } catch (error) {
      await sets.close();
      throw error;
    }
  }

  private constructor(database: GuardedDatabase, maxBytes: number) {
    this.#database = database;
    this.#maxBytes = maxBytes;
  }

  /** Gives the blobs that `choose` names, and counts as a use. */
  get(
    key: string,
    choose: (description: T) => string[],
  ): Promise<{ description: T; blobs: Uint8Array[] } | undefined> {
    return this.#database.transact((db) => {
      const entry = readJson<Entry<T>>(db, `set/${key}`);
      if (!entry) return undefined;
      const totals = totalsOf(db);
      if (entry.use !== totals.use) {
        db.removeSync(useKey(entry.use));
        writeEntry(db, key, entry, totals);
      }
      const { description } = entry;
      return {
        description,
        blobs: choose(description).map((name) => read(db, `blob/${key}/${name}`) ?? damaged()),
      };
    });
  }

  /** Stores a set whole. One that is larger than the cap is not stored, and displaces nothing. */
  async put(
    key: string,
    description: T,
    sizes: Map<string, number>,
    load: (name: string) => Uint8Array,
  ): Promise<void> {
    let bytes = PAGE_BYTES;
    for (const size of sizes.values()) bytes += roomFor(size);
    if (bytes > this.#maxBytes) return;
    // LMDB cannot reuse pages in the transaction that frees them.
    await this.#makeRoom(bytes);
    await this.#database.transact((db) => {
      if (db.doesExist(`set/${key}`)) return;
      const totals = evict(db, this.#maxBytes - bytes);
      for (const name of sizes.keys()) write(db, `blob/${key}/${name}`, load(name));
      writeEntry(
        db,
        key,
        { description, bytes },
        { ...totals, entries: totals.entries + 1, bytes: totals.bytes + bytes },
      );
    }, bytes);
  }

  stats(): Promise<BlobSetStats> {
    return this.#database.transact((db) => {
      const { entries, bytes } = totalsOf(db);
      return { entries, bytes };
    });
  }

  clear(): Promise<void> {
    return this.#database.remove();
  }

  close(): Promise<void> {
    return this.#database.close();
  }

  async #makeRoom(bytes: number): Promise<void> {
    await this.#database.transact((db) => evict(db, this.#maxBytes - bytes));
  }
}

/** A large value takes whole pages. Small ones share pages, which may be half empty. */
function roomFor(size: number): number {
  const record = size + RECORD_BYTES;
  return record < PAGE_BYTES / 2
    ? 2 * record
    : Math.ceil(record / PAGE_BYTES) * PAGE_BYTES + RECORD_BYTES;
}

const useKey = (use: number) => `use/${String(use).padStart(16, '0')}`;
/** `0` is the character after `/`. */
const under = (prefix: string) => ({ start: `${prefix}/`, end: `${prefix}0` });
const totalsOf = (db: Database) =>
  readJson<Totals>(db, 'totals') ?? { entries: 0, bytes: 0, use: 0 };

function writeEntry<T>(
  db: Database,
  key: string,
  entry: Omit<Entry<T>, 'use'>,
  totals: Totals,
): void {
  const use = totals.use + 1;
  writeJson(db, `set/${key}`, { ...entry, use });
  writeJson(db, useKey(use), key);
  writeJson(db, 'totals', { ...totals, use });
}

/** Removes the sets that were used longest ago, until the rest take no more than `limit`. */
function evict(db: Database, limit: number): Totals {
  const totals = totalsOf(db);
  while (totals.bytes > limit) {
    const [oldest = damaged()] = keysOf(db, 'use', 1);
    const key = readJson<string>(db, oldest) ?? damaged();
    const entry = readJson<Entry<unknown>>(db, `set/${key}`) ?? damaged();
    for (const each of [oldest, `set/${key}`, ...keysOf(db, `blob/${key}`)]) db.removeSync(each);
    totals.entries--;
    totals.bytes -= entry.bytes;
    writeJson(db, 'totals', totals);
  }
  return totals;
}

function keysOf(db: Database, prefix: string, limit?: number): string[] {
  const keys = [...db.getKeys({ ...under(prefix), limit })];
  return keys.every((key) => typeof key === 'string') ? keys : damaged();
}

const checksumOf = (key: string, bytes: Uint8Array) => crc32(bytes, crc32(Buffer.from(key)));

function read(db: Database, key: string): Uint8Array | undefined {
  const value = db.getBinaryFast(key);
  if (!value) return undefined;
  if (value.length < CHECKSUM_BYTES) damaged();
  const bytes = new Uint8Array(value.subarray(CHECKSUM_BYTES, value.length));
  return value.readInt32LE(0) === checksumOf(key, bytes) ? bytes : damaged();
}

function write(db: Database, key: string, bytes: Uint8Array): void {
  const value = Buffer.allocUnsafe(CHECKSUM_BYTES + bytes.length);
  value.writeInt32LE(checksumOf(key, bytes));
  value.set(bytes, CHECKSUM_BYTES);
  db.putSync(key, value);
}

function readJson<T>(db: Database, key: string): T | undefined {
  const bytes = read(db, key);
  return bytes && (JSON.parse(new TextDecoder().decode(bytes)) as T);
}

const writeJson = (db: Database, key: string, value: unknown) =>
  write(db, key, Buffer.from(JSON.stringify(value)));

function damaged(): never {
  throw new Damaged();
}
