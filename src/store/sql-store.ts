import { AsyncLocalStorage } from 'node:async_hooks';
import { GroovelogError, printable, quote, reasonOf } from '../errors.js';
import { errnoOf } from '../files/file-error.js';
import { callback, fields, parse, text } from '../validate.js';
import { destroyStore, prepareStore, Store, storeFields, type StoreOptions } from './lifecycle.js';
import { bind, fromSql, type SqlParams, type SqlValue } from './sql-values.js';
import { type Connection, sqliteError, SqliteFile, sqliteKind } from './sqlite.js';
import { MAX_VALUE_BYTES } from './values.js';

/** What a statement changed. */
export interface SqlChanges {
  affectedRows: number;
  /** Of the latest insert through this store. */
  lastInsertRowid: number | bigint;
}

/** What a query found. */
export interface SqlRows<Row = Record<string, SqlValue>> {
  columns: string[];
  /** Each has its values by their columns' names. */
  rows: Row[];
}

const KIND = sqliteKind();
const OPTIONS = fields(storeFields);
const SQL = text(1, MAX_VALUE_BYTES);

/** Calls that take turns: those outside any `transaction`, or those directly inside one. */
class Scope {
  /** Set while a call is waiting or running. */
  last: Promise<unknown> | undefined;
  hasEnded = false;
  readonly outer: Scope | undefined;

  constructor(outer?: Scope) {
    this.outer = outer;
  }
}

/** A SQLite database. Its statements run on the calling thread. */
export class SqlStore extends Store {
  readonly #file: SqliteFile;
  readonly #top = new Scope();
  readonly #scopes = new AsyncLocalStorage<Scope>();

  /** Opens the database in a file. */
  static async open(options: StoreOptions): Promise<SqlStore> {
    const checked = parse(OPTIONS, options, 'the SQL store');
    const { path, isNew } = await prepareStore(KIND, checked);
    const store = new SqlStore(path, checked.readOnly);
    try {
      if (isNew) store.#file.create();
    } finally {
      store.#file.close();
    }
    return store;
  }

  /** Opens the database, and first makes it if it is missing. It holds nothing open until it is used. */
  static create(options: StoreOptions): Promise<SqlStore> {
    return SqlStore.open({ ...options, createIfMissing: true });
  }

  /** Deletes the database, if there is one. A path that holds anything else is refused. */
  static destroy(options: StoreOptions): Promise<void> {
    return destroyStore(KIND, options);
  }

  private constructor(path: string, readOnly: boolean) {
    super(KIND, path, readOnly);
    this.#file = new SqliteFile(path, readOnly);
  }

  /** Runs a statement, or with no parameters a script of several. */
  async execute(sql: string, params: SqlParams = []): Promise<SqlChanges> {
    const values = bind(parse(SQL, sql, 'the SQL'), params);
    return this.#run((db) => {
      let changes, lastInsertRowid;
      try {
        ({ changes, lastInsertRowid } = this.#prepare(db, sql).run(...values));
      } catch (error) {
        const isScript =
          error instanceof RangeError && error.message.includes('more than one statement');
        if (!isScript || Object.keys(params).length > 0) throw error;
        const counters = db
          .prepare<[], [bigint, bigint]>('SELECT total_changes(), last_insert_rowid()')
          .raw()
          .safeIntegers();
        const [before] = counters.get()!;
        db.exec(sql);
        [changes, lastInsertRowid] = counters.get()!;
        changes -= before;
      }
      return {
        affectedRows: Number(changes),
        lastInsertRowid: fromSql(lastInsertRowid) as number | bigint,
      };
    });
  }

  /** Runs a statement, and gives all its rows. */
  async query<Row = Record<string, SqlValue>>(
    sql: string,
    params: SqlParams = [],
  ): Promise<SqlRows<Row>> {
    const values = bind(parse(SQL, sql, 'the SQL'), params);
    return this.#run((db) => {
      const statement = this.#prepare(db, sql);
      if (!statement.reader) {
        statement.run(...values);
        return { columns: [], rows: [] };
      }
      const columns = statement.columns().map(({ name }) => name);
      const rows = (statement.raw().all(...values) as SqlValue[][]).map(
        (row) => Object.fromEntries(columns.map((name, i) => [name, fromSql(row[i]!)])) as Row,
      );
      return { columns, rows };
    });
  }

  /**
   * Commits what `work` does, or if it throws, none of it. It may be async: calls from elsewhere wait
   * until it has ended. One inside another is a savepoint.
   */
  async transaction<T>(work: (store: this) => T | Promise<T>): Promise<T> {
    parse(callback(), work, 'the transaction');
    const outer = this.#scope();
    return this.#inTurn(outer, async () => {
      const isNested = this.#file.inTransaction;
      const scope = new Scope(outer);
      const ended = async () => {
        await scope.last;
        scope.hasEnded = true;
      };
      this.#exec(isNested ? 'SAVEPOINT groovelog' : this.#beginning);
      try {
        const result = await this.#scopes.run(scope, work, this);
        await ended();
        this.#exec(isNested ? 'RELEASE groovelog' : 'COMMIT');
        return result;
      } catch (error) {
        await ended();
        if (this.#file.inTransaction)
          this.#exec(isNested ? 'ROLLBACK TO groovelog; RELEASE groovelog' : 'ROLLBACK');
        throw error;
      } finally {
        // While it is enabled, it slows every promise of the host's.
        if (outer === this.#top) this.#scopes.disable();
      }
    });
  }

  /** Starts a transaction that holds every later call, until `commit` or `rollback`. Closing rolls it back. */
  async begin(): Promise<void> {
    await this.execute(this.#beginning);
  }

  /** Keeps what was done since `begin`. */
  async commit(): Promise<void> {
    await this.execute('COMMIT');
  }

  /** Takes back what was done since `begin`. */
  async rollback(): Promise<void> {
    await this.execute('ROLLBACK');
  }

  /** @internal */
  protected async release(): Promise<void> {
    await this.#scope().last;
    this.#file.close();
  }

  get #beginning(): string {
    return this.readOnly ? 'BEGIN' : 'BEGIN IMMEDIATE';
  }

  #prepare(db: Connection, sql: string) {
    return db.prepare<unknown[]>(sql).safeIntegers();
  }

  #scope(): Scope {
    let scope = this.#scopes.getStore();
    while (scope?.hasEnded) scope = scope.outer;
    return scope ?? this.#top;
  }

  #run<T>(work: (db: Connection) => T): T | Promise<T> {
    const scope = this.#scope();
    const attempt = () => {
      // After some errors SQLite rolls back by itself, and what followed would then be committed alone.
      if (scope !== this.#top && !this.#file.inTransaction) {
        throw new GroovelogError(
          'closed',
          `the transaction on ${quote(this.path)} has already ended`,
        );
      }
      return this.#restating(work);
    };
    if (scope.last) return this.#inTurn(scope, attempt);
    if (scope === this.#top) this.require('read');
    return attempt();
  }

  #inTurn<T>(scope: Scope, work: () => T | Promise<T>): Promise<T> {
    // A transaction that is under way may finish while the store closes.
    if (scope === this.#top) this.require('read');
    const result = (scope.last ?? Promise.resolve()).then(work);
    const clear = () => {
      if (scope.last === last) scope.last = undefined;
    };
    const last: Promise<unknown> = (scope.last = result.then(clear, clear));
    return result;
  }

  #exec(sql: string): void {
    this.#restating((db) => db.exec(sql));
  }

  #restating<T>(work: (db: Connection) => T): T {
    try {
      return work(this.#file.connection);
    } catch (error) {
      if (this.readOnly && errnoOf(error) === 'SQLITE_READONLY') this.require('write');
      // better-sqlite3 refuses missing parameters, and the like, with these.
      if (error instanceof RangeError || error instanceof TypeError) {
        throw new GroovelogError(
          'invalid_argument',
          `SQL on ${quote(this.path)} failed: ${printable(reasonOf(error))}`,
        );
      }
      throw sqliteError(error, this.path);
    }
  }
}
