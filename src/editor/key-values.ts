import { parseKey } from '../events/key-value-schema.js';
import type { Json, KeyValue } from '../events/rows.js';
import { byKey, type KeyValueTable } from '../projections/key-value-table.js';
import { deleteKey, setKey } from './edits.js';
import { Versioned } from './versioned.js';

/** A project's own settings: JSON values under text keys, with their history. */
export class KeyValues extends Versioned<KeyValue> {
  /** The value, frozen; undefined where the key is not set. */
  get(key: string): Json | undefined {
    return this.#table.get(parseKey(key))?.value;
  }

  /** Every key with its value, in order of key. */
  entries(): [key: string, value: Json][] {
    return this.#table
      .values()
      .sort(byKey)
      .map(({ key, value }) => [key, value]);
  }

  /** Stores a copy. What JSON cannot hold, such as NaN or a Date, is refused. */
  set(key: string, value: unknown): Promise<{ commit: string }> {
    return this.edit(
      () => setKey(key, value),
      (_, commit) => ({ commit }),
    );
  }

  /** False if the key was not set. */
  delete(key: string): Promise<boolean> {
    return this.edit(
      () => deleteKey(key),
      (existed) => existed,
    );
  }

  get #table(): KeyValueTable {
    return this.state.table as KeyValueTable;
  }
}
