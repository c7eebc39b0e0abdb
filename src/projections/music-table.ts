import {
  type EntryKey,
  INFO_KEY,
  type MusicInfo,
  type Stored,
  type TempoRow,
} from '../events/rows.js';
import { type RowRange, RowTable } from './row-table.js';
import type { Table } from './table.js';

/** What a music's history holds: its metadata and the rows of its tempo map. */
export type MusicEntry = MusicInfo | Stored<TempoRow>;

/** A music: its metadata, with its tempo map. */
export interface Music extends MusicInfo {
  readonly rows: readonly Stored<TempoRow>[];
}

/** The projection of one music. Without `info` it is not in the project, but has a history. */
export class MusicTable implements Table<MusicEntry> {
  info: MusicInfo | undefined;
  readonly #tempo = new RowTable<Stored<TempoRow>>();

  get size(): number {
    return this.#tempo.size + (this.info ? 1 : 0);
  }

  get music(): Music | undefined {
    return this.info && { ...this.info, rows: this.rows() };
  }

  get(key: EntryKey): MusicEntry | undefined {
    return key === INFO_KEY ? this.info : this.#tempo.get(key);
  }

  add(entry: MusicEntry): void {
    if ('id' in entry) this.#tempo.add(entry);
    else this.info = entry;
  }

  delete(entry: MusicEntry): void {
    if ('id' in entry) this.#tempo.delete(entry);
    else this.info = undefined;
  }

  values(): MusicEntry[] {
    return this.info ? [this.info, ...this.#tempo.values()] : this.#tempo.values();
  }

  rows(range?: RowRange): Stored<TempoRow>[] {
    return this.#tempo.rows(range);
  }
}
