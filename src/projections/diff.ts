import { isDeepStrictEqual } from 'node:util';
import { GroovelogError } from '../errors.js';
import type { Change, Diff, ReadEvent, Sequence } from '../events/events.js';
import { type Entry, type EntryKey, keyOf } from '../events/rows.js';
import type { TimelineState } from './timeline-state.js';
import type { Node } from './history.js';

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
    if (before && isDeepStrictEqual(before, entry)) this.#removed.delete(key);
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

/** A timeline's part of the edit that is event `sequence`. */
export function changeIn(timeline: string, sequence: Sequence, read: ReadEvent): Change {
  const event = read(sequence);
  const change = event.type === 'edit' && event.changes.find((c) => c.timeline === timeline);
  if (change) return change;
  throw new GroovelogError('internal_error', `event ${sequence} is no commit of ${timeline}`);
}

/** Reads only the commits between the two, so its cost does not depend on the timeline's size. */
export function diffCommits(timeline: TimelineState, from: Node, to: Node, read: ReadEvent): Diff {
  const { name, history } = timeline;
  const { back, forward } = history.route(from, to);
  const net = new NetChange();
  for (const node of back) {
    const { added, removed } = changeIn(name, history.sequenceOf(node), read);
    for (const entry of added) net.remove(entry);
    for (const entry of removed) net.add(entry);
  }
  for (const node of forward) {
    const { added, removed } = changeIn(name, history.sequenceOf(node), read);
    for (const entry of removed) net.remove(entry);
    for (const entry of added) net.add(entry);
  }
  return net.toDiff();
}
