import { GroovelogError } from '../errors.js';
import type { Change, Diff } from '../events/events.js';
import { type AnyRow, type Entry, type EntryKey, keyOf, type RowId } from '../events/rows.js';
import type { TimelineName } from '../events/timeline-name.js';
import { NetChange } from './net-change.js';
import type { ProjectState } from './project.js';
import { byPlace, type RowRange, type RowTable } from './row-table.js';
import type { TimelineState } from './timeline-state.js';

/** Well inside the 2²⁴ entries that a Map can hold. */
export const MAX_ENTRIES = 10_000_000;

export function requireRoomFor({ table }: TimelineState, { added, removed }: Diff): void {
  if (table.size + added.length - removed.length <= MAX_ENTRIES) return;
  throw new GroovelogError('out_of_range', `a timeline holds at most ${MAX_ENTRIES} rows`);
}

/** An edit in the making. It reads as if it had been applied, and leaves the state alone. */
export class Draft {
  readonly state: ProjectState;
  readonly #changes = new Map<TimelineName, NetChange>();
  #nextRowId: RowId;

  constructor(state: ProjectState) {
    this.state = state;
    this.#nextRowId = state.nextRowId;
  }

  newRowId(): RowId {
    return this.#nextRowId++;
  }

  get(timeline: TimelineName, key: EntryKey): Entry | undefined {
    const before = this.state.timeline(timeline).table.get(key);
    const change = this.#changes.get(timeline);
    return change ? change.after(key, before) : before;
  }

  rows(timeline: TimelineName, range: RowRange = {}): AnyRow[] {
    const before = (this.state.timeline(timeline).table as RowTable).rows(range);
    const change = this.#changes.get(timeline);
    if (!change) return before;
    const { from = -Infinity, to = Infinity } = range;
    const kept = before.filter((row) => change.after(row.id, row) === row);
    const { added } = change.toDiff();
    const inRange = added.filter((e): e is AnyRow => 'id' in e && e.at >= from && e.at < to);
    return kept.concat(inRange).sort(byPlace);
  }

  /** Adds an entry, in place of any that has its key. */
  put(timeline: TimelineName, entry: Entry): void {
    this.delete(timeline, keyOf(entry));
    this.#changeOf(timeline).add(entry);
  }

  delete(timeline: TimelineName, key: EntryKey): boolean {
    const entry = this.get(timeline, key);
    if (entry) this.#changeOf(timeline).remove(entry);
    return entry !== undefined;
  }

  /** One change for each timeline that would differ. */
  finish(): Change[] {
    const changes: Change[] = [];
    for (const [timeline, change] of this.#changes) {
      const { added, removed } = change.toDiff();
      if (added.length + removed.length === 0) continue;
      const state = this.state.timeline(timeline);
      requireRoomFor(state, { added, removed });
      changes.push({ timeline, parent: state.history.headSequence, added, removed });
    }
    return changes;
  }

  #changeOf(timeline: TimelineName): NetChange {
    let change = this.#changes.get(timeline);
    if (!change) this.#changes.set(timeline, (change = new NetChange()));
    return change;
  }
}
