import type { Diff } from '../events/events.js';
import type { Entry, EntryKey } from '../events/rows.js';

/** A timeline's content at one commit. */
export interface Table<T extends Entry = Entry> {
  readonly size: number;
  get(key: EntryKey): T | undefined;
  /** Its key must be free. */
  add(entry: T): void;
  /** It must equal the entry that its key holds. */
  delete(entry: T): void;
  /** A new list, in no stated order. */
  values(): T[];
}

export function applyDiff(table: Table, { added, removed }: Diff): void {
  for (const entry of removed) table.delete(entry);
  for (const entry of added) table.add(entry);
}
