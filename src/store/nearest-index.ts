import * as v from 'valibot';
import { GroovelogError, quote } from '../errors.js';
import { describe, fields, integer, oneOf, parse, satisfying, text } from '../validate.js';
import { CallQueue } from './call-queue.js';
import { destroyStore, prepareStore, Store, storeFields, type StoreOptions } from './lifecycle.js';
import { SqliteFile, sqliteKind } from './sqlite.js';
import { bytes, MAX_VALUE_BYTES } from './values.js';
import { VectorColumn } from './vector-column.js';
import { blobOf, type Metric, vectorOf } from './vectors.js';

/** An index that is there already has these, and refuses others. */
export interface NearestIndexOptions extends StoreOptions {
  /** Numbers in an embedding, up to 65,536. A new index needs it. */
  dimension?: number;
  /** The default is `cosine`. */
  metric?: Metric;
}

/** It is kept in single precision. */
export type Embedding = Float32Array | Float64Array | readonly number[];

/** An embedding, with what it stands for. */
export interface NearestItem<Vector extends Embedding = Float32Array> {
  /** Text, or an integer. 1 and "1" are different ids. */
  id: string | number;
  embedding: Vector;
  text?: string;
  bytes?: Uint8Array;
}

/** An item that a search found. */
export interface NearestHit extends NearestItem {
  distance: number;
}

type Id = NearestItem['id'];
type Shape = { dimension: number; metric: Metric };
type Row = { id: Id; embedding: Buffer; text: string | null; bytes: Buffer | null };

const KIND = sqliteKind('nearest-neighbour index');
const VERSION = 1;
const SCHEMA = `
  PRAGMA user_version = ${VERSION};
  CREATE TABLE shape (dimension INTEGER NOT NULL, metric TEXT NOT NULL) STRICT;
  CREATE TABLE items (id ANY PRIMARY KEY, embedding BLOB NOT NULL, text TEXT, bytes BLOB) STRICT;`;

const OPTIONS = fields({
  ...storeFields,
  dimension: v.optional(integer(1, 65_536)),
  metric: v.optional(oneOf('cosine', 'euclidean', 'dot')),
});
const ID = satisfying<Id>(
  'an integer, or text of 1 to 10000 characters',
  (id) => Number.isSafeInteger(id) || v.is(text(1, 10_000), id),
);
const EMBEDDING = satisfying<Embedding>(
  'a list of numbers',
  (list) =>
    list instanceof Float32Array ||
    list instanceof Float64Array ||
    (Array.isArray(list) && list.every((x) => typeof x === 'number')),
);
const ITEM = fields({
  id: ID,
  embedding: EMBEDDING,
  text: v.optional(text(0, MAX_VALUE_BYTES)),
  bytes: v.optional(bytes),
  // A hit can be put back as it is.
  distance: v.optional(v.unknown()),
});
const SEARCH_OPTIONS = fields({ limit: v.optional(integer(0), 10) });

/** Embeddings in a SQLite file, searched exactly. A write resolves once it is on the disk. */
export class NearestIndex extends Store {
  /** The length of every embedding. */
  readonly dimension: number;
  /** How distances are measured. */
  readonly metric: Metric;
  readonly #file: SqliteFile;
  readonly #vectors: VectorColumn<Id>;
  readonly #calls = new CallQueue<SqliteFile>((work, bytes) =>
    this.#vectors.transact(() => work(this.#file), bytes > 0),
  );

  /** Opens the index in a file. */
  static async open(options: NearestIndexOptions): Promise<NearestIndex> {
    const checked = parse(OPTIONS, options, 'the index');
    const { dimension, metric } = checked;
    const lacksDimension = () =>
      new GroovelogError('invalid_argument', 'the index: dimension is missing');
    if (checked.truncateIfExists && dimension === undefined) throw lacksDimension();
    const { path, isNew } = await prepareStore(KIND, checked);
    if (isNew && dimension === undefined) throw lacksDimension();
    const file = new SqliteFile(path, checked.readOnly);
    try {
      if (isNew) {
        file.create('nearest-neighbour index', () => {
          file.connection.exec(SCHEMA);
          file.sql('INSERT INTO shape VALUES (?, ?)').run(dimension, metric ?? 'cosine');
        });
      }
      file.requireVersion(VERSION);
      const shape = file.transact(() => file.sql<Shape>('SELECT * FROM shape').get()!, false);
      for (const field of ['dimension', 'metric'] as const) {
        if ((checked[field] ?? shape[field]) === shape[field]) continue;
        throw new GroovelogError(
          'invalid_argument',
          `${quote(path)} has ${field} ${shape[field]}, not ${checked[field]}`,
        );
      }
      return new NearestIndex(file, checked.readOnly, shape);
    } finally {
      file.close();
    }
  }

  /** Opens the index, and first makes it if it is missing. It holds nothing open until it is used. */
  static create(options: NearestIndexOptions): Promise<NearestIndex> {
    return NearestIndex.open({ ...options, createIfMissing: true });
  }

  /** Deletes the index, if there is one. A path that holds anything else is refused. */
  static destroy(options: NearestIndexOptions): Promise<void> {
    return destroyStore(KIND, options);
  }

  private constructor(file: SqliteFile, readOnly: boolean, { dimension, metric }: Shape) {
    super(KIND, file.path, readOnly);
    this.dimension = dimension;
    this.metric = metric;
    this.#file = file;
    this.#vectors = new VectorColumn(file, 'items', dimension, metric);
  }

  /** Adds an item, or replaces the one with its id. */
  async upsert(item: NearestItem<Embedding>): Promise<void> {
    this.require('write');
    const { id, embedding, text = null, bytes } = parse(ITEM, item, 'the item');
    const vector = this.#vectorOf(embedding);
    const values = [id, blobOf(vector), text, bytes ? Buffer.from(bytes) : null];
    return this.#calls.run((file) => {
      file.sql('INSERT OR REPLACE INTO items VALUES (?, ?, ?, ?)').run(values);
      this.#vectors.loaded?.set(id, vector);
    }, 1);
  }

  /** A missing id is `not_found`. */
  async get(id: Id): Promise<NearestItem> {
    this.require('read');
    parse(ID, id, 'the id');
    const item = await this.#calls.run(() => this.#find(id));
    if (item) return item;
    throw new GroovelogError(
      'not_found',
      `there is no item ${describe(id)} in ${quote(this.path)}`,
    );
  }

  /** Whether an item has that id. */
  async contains(id: Id): Promise<boolean> {
    this.require('read');
    parse(ID, id, 'the id');
    return this.#calls.run(
      (file) => file.sql('SELECT 1 FROM items WHERE id = ?').get(id) !== undefined,
    );
  }

  /** Gives whether the item was there. */
  async erase(id: Id): Promise<boolean> {
    this.require('write');
    parse(ID, id, 'the id');
    return this.#calls.run((file) => {
      this.#vectors.loaded?.delete(id);
      return file.sql('DELETE FROM items WHERE id = ?').run(id).changes > 0;
    }, 1);
  }

  /** The nearest items, the nearest first. `limit` is 10 by default. */
  async search(embedding: Embedding, options: { limit?: number } = {}): Promise<NearestHit[]> {
    this.require('read');
    const query = this.#vectorOf(parse(EMBEDDING, embedding, 'the embedding'));
    const { limit } = parse(SEARCH_OPTIONS, options, 'the search');
    return this.#calls.run(() =>
      this.#vectors
        .nearest(query, limit)
        .map(({ id, distance }) => ({ ...this.#find(id)!, distance })),
    );
  }

  /** @internal */
  protected async release(): Promise<void> {
    await this.#calls.idle();
    this.#vectors.forget();
    this.#file.close();
  }

  #vectorOf(embedding: Embedding): Float32Array {
    const refuse = (why: string) => new GroovelogError('invalid_argument', `the embedding ${why}`);
    if (embedding.length !== this.dimension) {
      throw refuse(
        `has ${embedding.length} numbers, and the index's dimension is ${this.dimension}`,
      );
    }
    const vector = new Float32Array(embedding);
    const bad = vector.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0)
      throw refuse(`has ${embedding[bad]} at [${bad}], which is no finite 32-bit float`);
    return vector;
  }

  #find(id: Id): NearestItem | undefined {
    const row = this.#file.sql<Row>('SELECT * FROM items WHERE id = ?').get(id);
    if (!row) return undefined;
    const item: NearestItem = { id, embedding: vectorOf(row.embedding) };
    if (row.text !== null) item.text = row.text;
    if (row.bytes !== null) item.bytes = new Uint8Array(row.bytes);
    return item;
  }
}
