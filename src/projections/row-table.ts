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
  /** Ids are small integers and mostly dense, where a plain object is far cheaper than a Map. */
  readonly #byId: Record<RowId, T> = {};
  #size = 0;
  /** Built by the first query for a range, so replaying the log does not pay for it. */
  #index: InstanceType<typeof BTree<Place, T>> | undefined;

  get size(): number {
    return this.#size;
  }

  get(id: EntryKey): T | undefined {
    return typeof id === 'number' ? this.#byId[id] : undefined;
  }

  add(row: T): void {
    this.#byId[row.id] = row;
    this.#size++;
    this.#index?.set(row, row);
  }

  delete(row: T): void {
    delete this.#byId[row.id];
    this.#size--;
    this.#index?.delete(row);
  }

  values(): T[] {
    return Object.values(this.#byId);
  }

  rows({ from = -Infinity, to = Infinity }: RowRange = {}): T[] {
    if (!this.#index) {
      const all = this.values().sort(byPlace);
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
