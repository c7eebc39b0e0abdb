import type { Diff } from '../events/events.js';
import type { Entry, KeyValue } from '../events/rows.js';
import { byKey } from './key-value-table.js';
import { byPlace } from './row-table.js';

/** The order in which one timeline's entries are listed. A music's metadata comes before its rows. */
export function byOrder(a: Entry, b: Entry): number {
  if ('id' in a) return 'id' in b ? byPlace(a, b) : 1;
  return 'key' in a ? byKey(a, b as KeyValue) : -1;
}

export function inOrder({ added, removed }: Diff): { added: Entry[]; removed: Entry[] } {
  return { added: added.toSorted(byOrder), removed: removed.toSorted(byOrder) };
}
