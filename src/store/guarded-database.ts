// An LMDB file that several processes share, and that cannot take any of them down.
//
// LMDB trusts its file, so the file is inspected before it is mapped. And lmdb-js can lose a commit
// that another process makes while it opens the file, so every use takes turns under one lock.
import { mkdirSync, rmSync, type Stats, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RootDatabase } from 'lmdb';
import { GroovelogError, quote } from '../errors.js';
import { lockFileOf, requireRoom } from '../events/lmdb/appender.js';
import { isSoundKeyedFile } from '../events/lmdb/keyed-file.js';
import { loadLmdb } from '../events/lmdb/load.js';
import { PAGE_BYTES } from '../events/lmdb/pages.js';
import { tryLockFile, type Unlock } from '../events/writer-lock.js';
import { fileError } from '../files/file-error.js';
import { flush } from '../files/whole.js';

export type Database<Key extends string | Buffer = string> = RootDatabase<Uint8Array, Key>;

/**
 * A cache has text keys, is never synced, and starts again empty if it is missing or damaged. A store has
 * binary keys, is synced at each commit, and is never replaced: damage is an error.
 */
export type Role = 'cache' | 'store';

/** Says that the file, or a record in it, is not as it was written. */
export class Damaged extends Error {}

const NEW_FILE_BYTES = 64 * 1024;
const LOCK_RETRY_MS = 5;
const LOCK_PATIENCE_MS = 60_000;

export class GuardedDatabase<Key extends string | Buffer = string> {
  readonly #path: string;
  readonly #role: Role;
  #opened: { db: Database<Key>; seen: Stats } | undefined;

  constructor(path: string, role: Role = 'cache') {
    this.#path = path;
    this.#role = role;
  }

  /** Makes a store's file, unless another process just has, and runs `setUp` in one transaction. */
  create(setUp: (db: Database<Key>) => unknown): Promise<void> {
    return this.#locked(async () => {
      requireRoom(dirname(this.#path), NEW_FILE_BYTES);
      const db = this.#open(true);
      db.transactionSync(() => void setUp(db));
      await flush(dirname(this.#path));
    });
  }

  /**
   * Runs `work` in one transaction, which may write up to `bytes`. If a cache is damaged, or `work`
   * finds it so, it is replaced by an empty one and `work` runs again.
   */
  transact<T>(work: (db: Database<Key>) => T, bytes = 0): Promise<T> {
    const attempt = () => {
      if (bytes > 0 || this.#role === 'cache') requireRoom(dirname(this.#path), bytes);
      const db = this.#open(this.#role === 'cache');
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
        if (this.#role === 'store')
          throw new GroovelogError('io_error', `${quote(this.#path)} is damaged`, { cause: error });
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

  #open(mayCreate: boolean): Database<Key> {
    if (this.#opened) return this.#opened.db;
    const path = this.#path;
    if (!statSync(path, { throwIfNoEntry: !mayCreate })) rmSync(lockFileOf(path), { force: true });
    else if (!isSoundKeyedFile(path)) throw new Damaged();
    // What a power cut spoils of a cache, the inspection and the records' checksums find.
    const own = this.#role === 'cache' ? { noSync: true } : { keyEncoding: 'binary' as const };
    const db: Database<Key> = loadLmdb().open({
      ...own,
      overlappingSync: false,
      eventTurnBatching: false,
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
      if (this.#role === 'cache') mkdirSync(dirname(this.#path), { recursive: true });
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
