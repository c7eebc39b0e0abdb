import { type Entry, type EntryKey, keyOf, sameEntry } from '../events/rows.js';

/** Sums a run of changes. What is added and removed again, or changed and changed back, drops out. */
export class NetChange {
  readonly #added = new Map<EntryKey, Entry>();
  readonly #removed = new Map<EntryKey, Entry>();

  remove(entry: Entry): void {
    const key = keyOf(entry);
    if (!this.#added.delete(key)) this.#removed.set(key, entry);
  }

  add(entry: Entry): void {
    const key = keyOf(entry);
    const before = this.#removed.get(key);
    if (before && sameEntry(before, entry)) this.#removed.delete(key);
    else this.#added.set(key, entry);
  }

  /** What `key` holds after this change, given what it held before. */
  after(key: EntryKey, before: Entry | undefined): Entry | undefined {
    return this.#added.get(key) ?? (this.#removed.has(key) ? undefined : before);
  }

  toDiff(): { added: Entry[]; removed: Entry[] } {
    return { added: [...this.#added.values()], removed: [...this.#removed.values()] };
  }
}
