// Decides a three-way merge. An entry is the unit: two sides that changed one row in different ways
// conflict, even if they changed different fields of it.
import type { Diff } from '../events/events.js';
import { type Entry, type EntryKey, INFO_KEY, keyOf } from '../events/rows.js';
import { musicOf } from '../events/timeline-name.js';
import { type Archive, diffCommits } from './checkout.js';
import type { History, Node } from './history.js';
import { byOrder } from './order.js';
import type { TimelineState } from './timeline-state.js';

/** An entry that both sides changed. A version is missing where that side does not have it. */
export interface Conflict<T = Entry> {
  /** As it was where the lines parted. */
  base?: T;
  /** At the head. */
  ours?: T;
  /** At the commit being merged. */
  theirs?: T;
}

/** A side of a merge: the head, or the commit that is merged into it. */
export type Side = 'ours' | 'theirs';

export interface Merge extends Diff {
  readonly conflicts: Conflict[];
}

/** Gives the change to make at the head, or undefined if the head already includes `theirs`. */
export function decideMerge(
  timeline: TimelineState,
  theirs: Node,
  prefer: Side | undefined,
  archive: Archive,
): Merge | undefined {
  const { head } = timeline.history;
  const bases = mergeBases(timeline.history, head, theirs);
  if (bases.includes(theirs)) return undefined;
  // After merges in both directions there can be several bases. A side is then taken to have changed
  // an entry if it differs from any of them, which may add a conflict but never hides one.
  const changesTo = (node: Node) =>
    versionsIn(bases.map((base) => diffCommits(timeline, base, node, archive)));
  const [byUs, byThem] = [changesTo(head), changesTo(theirs)];
  const differing = versionsIn([diffCommits(timeline, head, theirs, archive)]);

  // Removing a music goes against any change to it, or tempo rows would be left without their music.
  const info = musicOf(timeline.name) && differing.get(INFO_KEY);
  const isAllOrNothing = info && !(info.before && info.after) && byUs.size > 0 && byThem.size > 0;

  const merge = { added: [] as Entry[], removed: [] as Entry[], conflicts: [] as Conflict[] };
  for (const [key, { before: ours, after: theirs }] of differing) {
    const isConflict = isAllOrNothing || (byUs.has(key) && byThem.has(key));
    if (isConflict) {
      const base = (byUs.get(key) ?? byThem.get(key))?.before;
      merge.conflicts.push({
        ...(base && { base }),
        ...(ours && { ours }),
        ...(theirs && { theirs }),
      });
    }
    if (isConflict ? prefer !== 'theirs' : !byThem.has(key)) continue;
    if (ours) merge.removed.push(ours);
    if (theirs) merge.added.push(theirs);
  }
  // A diff's order depends on the way that it was found, and an event must not.
  merge.added.sort(byOrder);
  merge.removed.sort(byOrder);
  merge.conflicts.sort((a, b) => byOrder((a.ours ?? a.theirs)!, (b.ours ?? b.theirs)!));
  return merge;
}

function versionsIn(diffs: readonly Diff[]): Map<EntryKey, { before?: Entry; after?: Entry }> {
  const versions = new Map<EntryKey, { before?: Entry; after?: Entry }>();
  for (const { added, removed } of diffs) {
    for (const before of removed)
      versions.set(keyOf(before), { before, ...versions.get(keyOf(before)) });
    for (const after of added) versions.set(keyOf(after), { after, ...versions.get(keyOf(after)) });
  }
  return versions;
}

const OURS = 1;
const THEIRS = 2;
const BEHIND_A_BASE = 4;

/** The common ancestors that are not ancestors of another, newest first. */
function mergeBases(history: History, ours: Node, theirs: Node): Node[] {
  const bases: Node[] = [];
  const marks = new Map<Node, number>();
  let open = 0;
  const isOpen = (mark: number) => +(mark > 0 && mark < BEHIND_A_BASE);
  const addMark = (node: Node, mark: number) => {
    const old = marks.get(node) ?? 0;
    open += isOpen(old | mark) - isOpen(old);
    marks.set(node, old | mark);
  };
  addMark(ours, OURS);
  addMark(theirs, THEIRS);
  // Children have higher numbers, so a node's marks are complete when its turn comes.
  for (let node = Math.max(ours, theirs); open > 0; node--) {
    let mark = marks.get(node);
    if (mark === undefined) continue;
    marks.delete(node);
    open -= isOpen(mark);
    if (mark === (OURS | THEIRS)) {
      bases.push(node);
      mark |= BEHIND_A_BASE;
    }
    for (const parent of history.parentsOf(node)) addMark(parent, mark);
  }
  return bases;
}
