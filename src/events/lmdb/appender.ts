// The only code that gives a file to LMDB, which appends to it. The caller holds the writer's lock,
// and has inspected the file.
import { rmSync, statfsSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { RootDatabase } from 'lmdb';
import { toResult } from '../../errors.js';
import type { Slice } from '../codec.js';
import { loadLmdb } from './load.js';
import { type Meta, PAGE_BYTES } from './pages.js';

/** More than LMDB's table of readers takes. */
const LOCK_FILE_BYTES = 16 * 1024;
/** A commit also rewrites one page on each level of two trees. */
const COMMIT_OVERHEAD_BYTES = 64 * 1024;
/** What LMDB adds to each record: a node header, a key and a pointer. */
const RECORD_OVERHEAD_BYTES = 16;
/** LMDB then fills each page, and refuses a key that is not past the last. */
const APPEND = { append: true };

type Database = RootDatabase<Uint8Array, number>;

export const lockFileOf = (path: string) => `${path}-lock`;

/**
 * LMDB's own lock file is kept private, by unlinking it where the system allows. Any process that
 * opens a database with lmdb writes the last transaction's number there, unlocked; if that crosses a
 * commit, the next commit starts from the state before and silently drops it.
 */
function openDatabase(path: string): Database {
  const { open } = loadLmdb();
  const lock = lockFileOf(path);
  rmSync(lock, { force: true });
  try {
    // LMDB would make it sparse and write to it through a mapping, which on a full disk is SIGBUS.
    writeFileSync(lock, new Uint8Array(LOCK_FILE_BYTES), { flag: 'wx' });
    return open({
      path,
      noSubdir: true,
      keyEncoding: 'uint32',
      encoding: 'binary',
      pageSize: PAGE_BYTES,
      // With the defaults, readers see data that is not on the disk yet, and a failed write surfaces
      // as an unhandled rejection.
      overlappingSync: false,
      eventTurnBatching: false,
    });
  } finally {
    if (process.platform !== 'win32') rmSync(lock, { force: true });
  }
}

export async function createDatabase(path: string): Promise<void> {
  requireRoom(dirname(path), LOCK_FILE_BYTES);
  await openDatabase(path).close();
}

export class Appender {
  readonly #path: string;
  /** Opened by the first append. A failure closes it, so that nothing of that commit lingers. */
  #db: Database | undefined;

  constructor(path: string) {
    // Not now, which would slow the opening, nor at the first edit. That edit reports a failure.
    setImmediate(() => void toResult(loadLmdb)).unref();
    this.#path = path;
  }

  /** Writes the records that follow `meta` in one transaction, and returns once it is on the disk. */
  append(meta: Meta, records: readonly Slice[]): void {
    let size = 0;
    for (const { start, end } of records) size += end - start + RECORD_OVERHEAD_BYTES;
    // At worst, every page is left half empty.
    requireRoom(dirname(this.#path), 2 * size);
    const db = (this.#db ??= openDatabase(this.#path));
    try {
      db.transactionSync(() => {
        if (db.getWriteTxnId() !== meta.transaction + 1)
          throw new Error('another program is using it');
        let sequence = meta.records.entries;
        for (const { bytes, start, end } of records) {
          const record = new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
          // lmdb's types say void, but it gives false for an append that it refused.
          const appended: unknown = db.putSync(++sequence, record, APPEND);
          if (appended === false) throw new Error(`LMDB refused event ${sequence}`);
        }
      });
    } catch (error) {
      // With no asynchronous writes to wait for, this closes at once.
      this.close().catch(() => {});
      throw error;
    }
  }

  async close(): Promise<void> {
    const db = this.#db;
    this.#db = undefined;
    await db?.close();
  }
}

/** Throws ENOSPC ahead of a write that may not fit, because LMDB prints when one fails. */
export function requireRoom(folder: string, bytes: number): void {
  const { bsize, blocks, bavail, bfree } = statfsSync(folder);
  const free = bsize * (process.getuid?.() === 0 ? bfree : bavail);
  // Some network and user-space file systems report no sizes at all.
  if (blocks > 0 && free < bytes + COMMIT_OVERHEAD_BYTES) {
    throw Object.assign(new Error('no space left'), { code: 'ENOSPC' });
  }
}
