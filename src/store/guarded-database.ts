// An LMDB file that several processes share, and that cannot take any of them down.
//
// LMDB trusts its file, so the file is inspected before it is mapped. And lmdb-js can lose a commit
// that another process makes while it opens the file, so every use takes turns under one lock.
import { mkdirSync, rmSync, type Stats, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { open, type RootDatabase } from 'lmdb';
import { GroovelogError, quote } from '../errors.js';
import { lockFileOf, requireRoom } from '../events/lmdb/appender.js';
import { isSoundKeyedFile } from '../events/lmdb/keyed-file.js';
import { PAGE_BYTES } from '../events/lmdb/pages.js';
import { tryLockFile, type Unlock } from '../events/writer-lock.js';
import { fileError } from '../files/file-error.js';

export type Database = RootDatabase<Uint8Array, string>;

/** Says that the file, or a record in it, is not as it was written. */
export class Damaged extends Error {}

const LOCK_RETRY_MS = 5;
const LOCK_PATIENCE_MS = 60_000;

export class GuardedDatabase {
  readonly #path: string;
  #opened: { db: Database; seen: Stats } | undefined;

  constructor(path: string) {
    this.#path = path;
  }

  /**
   * Runs `work` in one transaction, which may write up to `bytes`. If the file is damaged, or `work`
   * finds it so, the file is replaced by an empty one and `work` runs again.
   */
  transact<T>(work: (db: Database) => T, bytes = 0): Promise<T> {
    const attempt = () => {
      requireRoom(dirname(this.#path), bytes);
      const db = this.#open();
      return db.transactionSync(() => work(db));
    };
    return this.#locked(async () => {
      if (this.#isStale()) await this.#close();
      try {
        return attempt();
      } catch (error) {
        // LMDB's own codes are negative; the system's are not.
        if (!(error instanceof Damaged || Number((error as { code?: unknown }).code) < 0))
          throw error;
        await this.#remove();
        return attempt();
      }
    });
  }

  remove(): Promise<void> {
    return this.#locked(() => this.#remove());
  }

  close(): Promise<void> {
    return this.#close();
  }

  /** Whether the file has been replaced, or cut short, since it was last seen. */
  #isStale(): boolean {
    if (!this.#opened) return false;
    const { ino, size } = this.#opened.seen;
    const now = statSync(this.#path, { throwIfNoEntry: false });
    if (!now || now.ino !== ino || now.size < size) return true;
    this.#opened.seen = now;
    return false;
  }

  #open(): Database {
    if (this.#opened) return this.#opened.db;
    const path = this.#path;
    if (!statSync(path, { throwIfNoEntry: false })) rmSync(lockFileOf(path), { force: true });
    else if (!isSoundKeyedFile(path)) throw new Damaged();
    // Nothing is synced: what a power cut spoils, the inspection and the records' checksums find.
    const options = { noSync: true, overlappingSync: false, eventTurnBatching: false };
    const db: Database = open({
      ...options,
      path,
      noSubdir: true,
      encoding: 'binary',
      pageSize: PAGE_BYTES,
    });
    this.#opened = { db, seen: statSync(path) };
    return db;
  }

  async #close(): Promise<void> {
    const opened = this.#opened;
    this.#opened = undefined;
    await opened?.db.close();
  }

  async #remove(): Promise<void> {
    await this.#close();
    rmSync(this.#path, { force: true });
    rmSync(lockFileOf(this.#path), { force: true });
  }

  async #locked<T>(work: () => Promise<T>): Promise<T> {
    let unlock: Unlock | undefined;
    try {
      mkdirSync(dirname(this.#path), { recursive: true });
      const deadline = performance.now() + LOCK_PATIENCE_MS;
      while (!(unlock = await tryLockFile(`${this.#path}-turn`))) {
        if (performance.now() > deadline) {
          throw new GroovelogError(
            'io_error',
            `${quote(this.#path)} has been locked by another process for a minute`,
          );
        }
        await sleep(LOCK_RETRY_MS);
      }
      return await work();
    } catch (error) {
      throw fileError(error, 'use', this.#path);
    } finally {
      unlock?.();
    }
  }
}
