// The one place that gives files to SQLite. Nothing else may open them: closing any descriptor of a
// file drops the locks that this process holds on it.
import { rm, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type Sqlite from 'better-sqlite3';
import { GroovelogError, printable, quote, reasonOf } from '../errors.js';
import { errnoOf } from '../files/file-error.js';
import { notA, type StoreKind } from './lifecycle.js';

export type Connection = Sqlite.Database;
export type Statement<Row = unknown> = Sqlite.Statement<unknown[], Row>;

/** What our own files have as their `application_id`: "GRVL" and "GRVN". */
const APPLICATIONS = { 'music library': 0x4752564c, 'nearest-neighbour index': 0x4752564e };

export type Application = keyof typeof APPLICATIONS;

/** How long a call blocks while another process has the file locked. */
const BUSY_MS = 10_000;

let loaded: typeof Sqlite | undefined;

function loadSqlite(): typeof Sqlite {
  if (loaded) return loaded;
  try {
    const Database = createRequire(import.meta.url)('better-sqlite3') as typeof Sqlite;
    // Only a connection loads the binding.
    new Database(':memory:').close();
    return (loaded = Database);
  } catch (error) {
    // The package is left out where it cannot be built, and has no binding where install scripts are off.
    const [state, cure] =
      errnoOf(error) === 'MODULE_NOT_FOUND'
        ? ['is not installed', 'npm install better-sqlite3@12']
        : [
            `did not load (${reasonOf(error).replace('. Tried:', '')})`,
            'npm rebuild better-sqlite3',
          ];
    const message = `SQLite needs better-sqlite3, which ${state}: run \`${cure}\``;
    throw new GroovelogError('unsupported', message, { cause: error });
  }
}

function connect(path: string, options: Sqlite.Options): Connection {
  const Database = loadSqlite();
  try {
    return new Database(path, { ...options, timeout: BUSY_MS });
  } catch (error) {
    if (errnoOf(error)?.startsWith('SQLITE')) throw sqliteError(error, path);
    const message = `cannot use ${quote(path)}: ${reasonOf(error)}`;
    throw new GroovelogError('io_error', message, { cause: error });
  }
}

/** A connection that is made when it is first needed. */
export class SqliteFile {
  readonly path: string;
  readonly #readOnly: boolean;
  readonly #statements = new Map<string, Statement>();
  #connection: Connection | undefined;

  constructor(path: string, readOnly: boolean) {
    this.path = path;
    this.#readOnly = readOnly;
  }

  get connection(): Connection {
    return (this.#connection ??= connect(this.path, {
      readonly: this.#readOnly,
      fileMustExist: true,
    }));
  }

  get inTransaction(): boolean {
    return this.#connection?.inTransaction ?? false;
  }

  /** Makes the file. `setUp` runs only in the one process that finds it empty. */
  create(application?: Application, setUp?: () => void): void {
    const db = (this.#connection ??= connect(this.path, {}));
    this.transact(() => {
      if (db.prepare('SELECT 1 FROM sqlite_schema').get()) return;
      db.pragma(`application_id = ${application ? APPLICATIONS[application] : 0}`);
      setUp?.();
    }, true);
  }

  /** Refuses a file from a later release. */
  requireVersion(latest: number): void {
    const version = this.transact(
      () => this.connection.pragma('user_version', { simple: true }) as number,
      false,
    );
    if (version <= latest) return;
    const message = `${quote(this.path)} has schema ${version}, and this release reads up to ${latest}; upgrade groovelog`;
    throw new GroovelogError('unsupported', message);
  }

  /** For the engine's own SQL, of which there is a fixed amount. */
  sql<Row = unknown>(source: string): Statement<Row> {
    if (!this.#statements.has(source))
      this.#statements.set(source, this.connection.prepare(source));
    return this.#statements.get(source) as Statement<Row>;
  }

  transact<T>(work: () => T, writes: boolean): T {
    try {
      this.sql(writes ? 'BEGIN IMMEDIATE' : 'BEGIN').run();
      const result = work();
      this.sql('COMMIT').run();
      return result;
    } catch (error) {
      if (this.inTransaction) this.sql('ROLLBACK').run();
      throw sqliteError(error, this.path);
    }
  }

  /** It connects again if it is used again. */
  close(): void {
    this.#statements.clear();
    this.#connection?.close();
    this.#connection = undefined;
  }
}

/** Restates one of SQLite's errors. Anything else stays as it is. */
export function sqliteError(error: unknown, path: string): unknown {
  const code = /^SQLITE_([A-Z]+)/.exec(errnoOf(error) ?? '')?.[1];
  if (code === undefined) return error;
  const reason = printable(reasonOf(error));
  if (['ERROR', 'CONSTRAINT', 'MISMATCH', 'RANGE'].includes(code)) {
    return new GroovelogError('invalid_argument', `SQL on ${quote(path)} failed: ${reason}`, {
      cause: error,
    });
  }
  const kind = code === 'TOOBIG' ? 'out_of_range' : 'io_error';
  return new GroovelogError(kind, `cannot use ${quote(path)}: ${reason}`, { cause: error });
}

/** With no `application`, any database will do, but ours are not removed as if they were the user's. */
export function sqliteKind(application?: Application): StoreKind {
  const noun = application ?? 'SQLite database';
  return {
    noun,
    async exists(path, toRemove) {
      const stats = await stat(path).catch((error) =>
        errnoOf(error) === 'ENOENT' ? undefined : Promise.reject(error),
      );
      if (stats && !stats.isFile()) throw notA({ noun }, path, 'it is not a file');
      if (!stats?.size) return false;
      // SQLite takes a file of one byte for an empty database.
      const found = stats.size < 512 ? 'other' : identify(path);
      // Only the application id tells the kinds apart, so a file that cannot show one is never removed.
      const advice = toRemove ? `; if it is a damaged ${noun}, delete it by hand` : '';
      if (found === 'other') throw notA({ noun }, path, `it is no database${advice}`);
      if (found === 'damaged') {
        const why = toRemove ? 'is too damaged to show what it holds' : 'is damaged';
        throw new GroovelogError('io_error', `${quote(path)} ${why}${advice}`);
      }
      const owner = Object.entries(APPLICATIONS).find(([, id]) => id === found)?.[0];
      if (owner === application || (!application && !toRemove)) return true;
      if (application)
        throw notA({ noun }, path, `it is ${owner ? `a ${owner}` : 'another database'}`);
      throw new GroovelogError(
        'invalid_argument',
        `${quote(path)} is a ${owner}, and is not the SQL store's to delete`,
      );
    },
    async remove(path) {
      for (const suffix of ['-journal', '-wal', '-shm', ''])
        await rm(path + suffix, { force: true });
    },
  };
}

function identify(path: string): number | 'other' | 'damaged' {
  // It is not read-only, so that it can roll back what a crash has left.
  const db = connect(path, { fileMustExist: true });
  try {
    return db.pragma('application_id', { simple: true }) as number;
  } catch (error) {
    if (errnoOf(error) === 'SQLITE_NOTADB') return 'other';
    if (errnoOf(error) === 'SQLITE_CORRUPT') return 'damaged';
    throw sqliteError(error, path);
  } finally {
    db.close();
  }
}
