import type { SqliteFile } from './sqlite.js';
import { type Metric, vectorOf, Vectors } from './vectors.js';

/** A table's `embedding` column, as it is searched in memory. It is used inside the file's transactions. */
export class VectorColumn<Id> {
  readonly #file: SqliteFile;
  readonly #table: string;
  readonly #empty: () => Vectors<Id>;
  #loaded: { vectors: Vectors<Id>; version: unknown } | undefined;

  constructor(file: SqliteFile, table: string, dimension: number, metric: Metric) {
    this.#file = file;
    this.#table = table;
    this.#empty = () => new Vectors(dimension, metric);
  }

  /** To be told of each change that this connection makes, if the column is in memory. */
  get loaded(): Vectors<Id> | undefined {
    return this.#loaded?.vectors;
  }

  /** Runs a transaction on the file. If it fails, memory may have run ahead of the file, and is dropped. */
  transact<T>(work: () => T, writes: boolean): T {
    try {
      return this.#file.transact(work, writes);
    } catch (error) {
      this.forget();
      throw error;
    }
  }

  forget(): void {
    this.#loaded = undefined;
  }

  nearest(query: Float32Array, limit: number): { id: Id; distance: number }[] {
    // This changes when another connection commits.
    const version = this.#file.sql('PRAGMA data_version').pluck().get();
    if (!this.#loaded || this.#loaded.version !== version) {
      const vectors = this.#empty();
      const rows = this.#file.sql<[Id, Buffer]>(`SELECT id, embedding FROM ${this.#table}`).raw();
      for (const [id, blob] of rows.iterate()) vectors.set(id, vectorOf(blob));
      this.#loaded = { vectors, version };
    }
    return this.#loaded.vectors.nearest(query, limit);
  }
}
