import type { EntryKey, KeyValue } from '../events/rows.js';
import type { Table } from './table.js';

export const byKey = (a: KeyValue, b: KeyValue): number => (a.key < b.key ? -1 : +(a.key > b.key));

/** The projection of `editor.kv`. */
export class KeyValueTable implements Table<KeyValue> {
  readonly #byKey = new Map<EntryKey, KeyValue>();

  get size(): number {
    return this.#byKey.size;
  }

  get(key: EntryKey): KeyValue | undefined {
    return this.#byKey.get(key);
  }

  add(entry: KeyValue): void {
    this.#byKey.set(entry.key, entry);
  }

  delete(entry: KeyValue): void {
    this.#byKey.delete(entry.key);
  }

  values(): KeyValue[] {
    return [...this.#byKey.values()];
  }
}
