// The only code that gives a file to LMDB, which appends to it. The caller has inspected the file.
import { rmSync, statfsSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ABORT, open as openLmdb, type RootDatabase, type RootDatabaseOptionsWithPath } from 'lmdb';
import type { Slice } from '../codec.js';
import { type Meta, PAGE_BYTES } from './pages.js';

export const LOCK_FILE = 'lock.mdb';

/** More than LMDB's table of readers takes. */
const LOCK_FILE_BYTES = 16 * 1024;
/** A commit also rewrites one page on each level of two trees. */
const COMMIT_OVERHEAD_BYTES = 64 * 1024;
/** What LMDB adds to each record: a node header, a key and a pointer. */
const RECORD_OVERHEAD_BYTES = 16;
/** LMDB refuses an append whose key is not past the last, so even two writers cannot fork the log. */
const APPEND = { append: true };

const MAX_ATTEMPTS = 3;

type Database = RootDatabase<Uint8Array, number>;

function open(options: RootDatabaseOptionsWithPath): Database {
  return openLmdb({
    ...options,
    keyEncoding: 'uint32',
    encoding: 'binary',
    pageSize: PAGE_BYTES,
    // With the defaults, readers see data that is not on the disk yet, and a failed write surfaces
    // as an unhandled rejection.
    overlappingSync: false,
    eventTurnBatching: false,
  });
}

/** Makes an empty database in the single file `path`. */
export async function createDatabase(path: string): Promise<void> {
  try {
    reserveLockFile(`${path}-lock`);
    requireRoom(dirname(path), 0);
    await open({ path, noSubdir: true }).close();
  } finally {
    rmSync(`${path}-lock`, { force: true });
  }
}

export class Appender {
  readonly #folder: string;
  /** Closed after any failure, so that nothing of a failed commit is carried into the next. */
  #db: Database | undefined;

  constructor(folder: string) {
    reserveLockFile(join(folder, LOCK_FILE));
    this.#folder = folder;
    this.#open();
  }

  /** Writes the records that follow `meta` in one transaction, and returns once it is on the disk. */
  append(meta: Meta, records: readonly Slice[]): void {
    let size = 0;
    for (const { start, end } of records) size += end - start + RECORD_OVERHEAD_BYTES;
    // At worst, every page is left half empty.
    requireRoom(this.#folder, 2 * size);
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      let isDone = false;
      try {
        if ((isDone = this.#tryAppend(this.#open(), meta, records))) return;
      } finally {
        // With no asynchronous writes to wait for, this closes at once.
        if (!isDone) this.close().catch(() => {});
      }
    }
    throw new Error('another program is using it through LMDB');
  }

  async close(): Promise<void> {
    const db = this.#db;
    this.#db = undefined;
    await db?.close();
  }

  #open(): Database {
    return (this.#db ??= open({ path: this.#folder, noSubdir: false }));
  }

  /**
   * Any process that opens the file with lmdb copies the last transaction's number into the lock
   * file, unlocked. If that crosses a commit, the next one starts from the state before and silently
   * drops it. groovelog's readers never do this, but another tool might; opening again mends it.
   */
  #tryAppend(db: Database, meta: Meta, records: readonly Slice[]): boolean {
    const outcome = db.transactionSync(() => {
      if (db.getWriteTxnId() !== meta.transaction + 1) return ABORT;
      let sequence = meta.records.entries;
      for (const { bytes, start, end } of records) {
        const record = new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
        // lmdb's types say void, but it gives false for an append that it refused.
        const appended: unknown = db.putSync(++sequence, record, APPEND);
        if (appended === false) throw new Error(`LMDB refused event ${sequence}`);
      }
      return undefined;
    });
    return outcome !== ABORT;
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

/**
 * LMDB would make this file sparse and write to it through a mapping, which on a full disk is
 * SIGBUS. A whole one is never opened: closing it would drop this process's locks on it.
 */
function reserveLockFile(path: string): void {
  if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) >= LOCK_FILE_BYTES) return;
  writeFileSync(path, new Uint8Array(LOCK_FILE_BYTES));
}
