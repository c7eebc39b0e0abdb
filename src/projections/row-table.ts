import sortedBtree from 'sorted-btree';
import type { AnyRow, EntryKey, RowId } from '../events/rows.js';
import type { Beats } from '../time/units.js';
import type { Table } from './table.js';

const BTree = sortedBtree.default;

/** Selects the rows whose `at` is from `from` up to, but not including, `to`. */
export interface RowRange {
  from?: Beats;
  to?: Beats;
}

interface Place {
  readonly at: Beats;
  readonly id: RowId;
}

/** Rows on one beat keep the order in which they were added. */
export const byPlace = (a: Place, b: Place): number => a.at - b.at || a.id - b.id;

/** The projection of the mix, the notes and a tempo map: rows by id, and in order of `at`. */
export class RowTable<T extends AnyRow = AnyRow> implements Table<T> {
  readonly #byId = new Map<EntryKey, T>();
  /** Built by the first query for a range, so replaying the log does not pay for it. */
  #index: InstanceType<typeof BTree<Place, T>> | undefined;

  get size(): number {
    return this.#byId.size;
  }

  get(id: EntryKey): T | undefined {
    return this.#byId.get(id);
  }

  add(row: T): void {
    this.#byId.set(row.id, row);
    this.#index?.set(row, row);
  }

  delete(row: T): void {
    this.#byId.delete(row.id);
    this.#index?.delete(row);
  }

  values(): Iterable<T> {
    return this.#byId.values();
  }

  rows({ from = -Infinity, to = Infinity }: RowRange = {}): T[] {
    if (!this.#index) {
      const all = [...this.#byId.values()].sort(byPlace);
      if (from === -Infinity && to === Infinity) return all;
      this.#index = new BTree<Place, T>(undefined, byPlace);
      for (const row of all) this.#index.set(row, row);
    }
    const rows: T[] = [];
    if (from >= to) return rows;
    this.#index.forRange({ at: from, id: 0 }, { at: to, id: 0 }, false, (_, row) => {
      rows.push(row);
    });
    return rows;
  }
}
