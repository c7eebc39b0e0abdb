// Makes a timeline's rows those that are wanted, by the smallest change. Rows that are there already keep
// their ids, so importing a file again changes nothing, and a diff shows what a new version of it did.
import { type AnyRow, deepFreeze } from '../events/rows.js';
import type { TimelineName } from '../events/timeline-name.js';
import type { Draft } from '../projections/draft.js';

/** As a row kind's `parse` gives it. */
export type NewRow = { id: number; at: number };

/** A checked row has its fields in one order. */
export const contentKey = (row: NewRow): string => JSON.stringify({ ...row, id: 0 });

/** Of `old`, a row that differs from a wanted one in the same place is changed, and keeps its id too. */
export function reconcile<T extends NewRow>(
  draft: Draft,
  timeline: TimelineName,
  old: readonly T[],
  wanted: readonly T[],
  placeOf?: (row: T) => string,
): { added: number; changed: number; removed: number } {
  const unmatched = pairUp(old, wanted, contentKey);
  const { pairs, stale, fresh } = placeOf
    ? pairUp(unmatched.stale, unmatched.fresh, placeOf)
    : { ...unmatched, pairs: [] };
  const put = (row: NewRow, id: number) =>
    draft.put(timeline, deepFreeze({ ...row, id }) as AnyRow);
  for (const { id } of stale) draft.delete(timeline, id);
  for (const [{ id }, row] of pairs) put(row, id);
  for (const row of fresh) put(row, draft.newRowId());
  return { added: fresh.length, changed: pairs.length, removed: stale.length };
}

/** Each row is in one pair at most, so that rows which are alike count as often as they occur. */
export function pairUp<A, B = A>(
  old: readonly A[],
  wanted: readonly B[],
  keyOf: (item: A | B) => string,
) {
  const waiting = new Map<string, A[]>();
  for (const item of old.toReversed()) {
    const key = keyOf(item);
    if (waiting.has(key)) waiting.get(key)!.push(item);
    else waiting.set(key, [item]);
  }
  const pairs: [A, B][] = [];
  const fresh: B[] = [];
  for (const item of wanted) {
    const match = waiting.size > 0 ? waiting.get(keyOf(item))?.pop() : undefined;
    if (match === undefined) fresh.push(item);
    else pairs.push([match, item]);
  }
  const taken = new Set(pairs.map(([match]) => match));
  return { pairs, fresh, stale: old.filter((item) => !taken.has(item)) };
}
