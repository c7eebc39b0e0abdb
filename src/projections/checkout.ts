// A timeline's content at any commit, and the difference between any two. Each takes the cheapest
// way: along the commits from the head, from the root or from a snapshot. The result is the same.
// Costs are in the unit of `History.workOf`.
import { GroovelogError } from '../errors.js';
import type { Change, Diff, LogEvent, ReadEvent } from '../events/events.js';
import { type Entry, keyOf, sameEntry } from '../events/rows.js';
import { type Node, ROOT_NODE } from './history.js';
import { NetChange } from './net-change.js';
import { applyDiff, type Table } from './table.js';
import { emptyTable, type TimelineState } from './timeline-state.js';

/** A timeline's whole content at one commit. */
export interface Snapshot {
  readonly node: Node;
  readonly size: number;
  /** Undefined if it has gone or is damaged. */
  load(): readonly Entry[] | undefined;
}

/** Where the past is kept. */
export interface Archive {
  readonly read: ReadEvent;
  snapshotsOf(timeline: TimelineState): Snapshot[];
}

/** A route this short is taken without a look at the snapshots, so an undo never lists files. */
const SHORT_ROUTE = 256;

/** Of loading or comparing an entry. It is measured: a commit of one row takes six times as long. */
const ENTRY_COST = 1 / 3;

const EMPTY: Snapshot = { node: ROOT_NODE, size: 0, load: () => [] };

/** A timeline's part of an edit. */
export function changeIn(timeline: string, event: LogEvent): Change {
  if (event.type === 'edit')
    for (const change of event.changes) if (change.timeline === timeline) return change;
  throw new GroovelogError('internal_error', `event ${event.sequence} is no commit of ${timeline}`);
}

/** Builds a new table from the archive alone, without a look at the timeline's own. */
export function loadTable(timeline: TimelineState, node: Node, archive: Archive): Table {
  return build(timeline, node, archive.snapshotsOf(timeline), archive);
}

/** It is the timeline's own table where `node` is the head, so it must not be changed. */
export function tableAt(timeline: TimelineState, node: Node, archive: Archive): Table {
  if (node === timeline.history.head) return timeline.table;
  return build(timeline, node, startsFor(timeline, archive), archive);
}

/** In no stated order. It costs the lesser of the route's length and the content's size. */
export function diffCommits(timeline: TimelineState, from: Node, to: Node, archive: Archive): Diff {
  const walking = timeline.history.distance(from, to);
  if (walking > SHORT_ROUTE) {
    const starts = startsFor(timeline, archive);
    const [a, b] = [from, to].map((node) => nearest(timeline, node, starts, ENTRY_COST).cost);
    if (a! + b! < walking) {
      return compare(tableAt(timeline, from, archive), tableAt(timeline, to, archive));
    }
  }
  const net = new NetChange();
  walk(timeline, from, to, archive, (added, removed) => {
    for (const entry of removed) net.remove(entry);
    for (const entry of added) net.add(entry);
  });
  return net.toDiff();
}

/** The snapshot, or else the root, that `node` is cheapest to reach from. */
export function nearest(
  { history }: TimelineState,
  node: Node,
  snapshots: readonly Snapshot[],
  costOfEntry: number,
): { start: Snapshot; cost: number } {
  // Finding a distance means a walk, so those that cannot win by this bound are never walked.
  const bound = ({ node: from, size }: Snapshot) =>
    size * costOfEntry + Math.abs(history.workOf(from) - history.workOf(node));
  let best = { start: EMPTY, cost: history.workOf(node) };
  for (const start of snapshots.toSorted((a, b) => bound(a) - bound(b))) {
    if (bound(start) >= best.cost) break;
    const cost = start.size * costOfEntry + history.distance(start.node, node);
    if (cost < best.cost) best = { start, cost };
  }
  return best;
}

function startsFor(timeline: TimelineState, archive: Archive): Snapshot[] {
  const { history, table } = timeline;
  const head: Snapshot = { node: history.head, size: table.size, load: () => table.values() };
  return [head, ...archive.snapshotsOf(timeline)];
}

function build(timeline: TimelineState, node: Node, starts: Snapshot[], archive: Archive): Table {
  for (;;) {
    const { start } = nearest(timeline, node, starts, ENTRY_COST);
    const entries = start.load();
    starts = starts.filter((other) => other !== start);
    if (!entries) continue;
    const table = emptyTable(timeline.name);
    entries.forEach((entry) => table.add(entry));
    walk(timeline, start.node, node, archive, (added, removed) =>
      applyDiff(table, { added, removed }),
    );
    return table;
  }
}

function walk(
  { name, history }: TimelineState,
  from: Node,
  to: Node,
  { read }: Archive,
  step: (added: readonly Entry[], removed: readonly Entry[]) => void,
): void {
  const { back, forward } = history.route(from, to);
  for (const node of back) {
    const { added, removed } = changeIn(name, read(history.sequenceOf(node)));
    step(removed, added);
  }
  for (const node of forward) {
    const { added, removed } = changeIn(name, read(history.sequenceOf(node)));
    step(added, removed);
  }
}

function compare(from: Table, to: Table): Diff {
  const onlyIn = (table: Table, other: Table) =>
    table.values().filter((entry) => !sameEntry(entry, other.get(keyOf(entry))));
  return { added: onlyIn(to, from), removed: onlyIn(from, to) };
}
