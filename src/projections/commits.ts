// A timeline's history as users read it.
import { quote } from '../errors.js';
import type { Author, Diff, ReadEvent, Sequence } from '../events/events.js';
import { type Entry, keyOf } from '../events/rows.js';
import { changeIn } from './checkout.js';
import { type Node, ROOT_NODE } from './history.js';
import type { TimelineState } from './timeline-state.js';

/** One state in a timeline's history. */
export interface Commit {
  id: string;
  /** None for the root. A merge has two: the head that it was made on, then what it took in. */
  parents: string[];
  author: Author;
  /** Milliseconds since 1970; 0 for the root. */
  time: number;
  /** As given to `transaction`, or else a summary of the change. */
  message: string;
  /** The event that made it; 0 for the root. */
  sequence: Sequence;
}

/** A timeline's history. */
export interface TimelineLog {
  head: string;
  /** The last commit of each line of history, newest first. */
  lines: string[];
  /** The commit that each tag names. */
  tags: Record<string, string>;
  /** The commits of all lines, newest first. The last is the root. */
  commits: Commit[];
}

export function logOf(
  timeline: TimelineState,
  read: ReadEvent,
  limit = Infinity,
  offset = 0,
): TimelineLog {
  const { history } = timeline;
  return {
    head: timeline.idOf(),
    lines: history.tips().map((node) => timeline.idOf(node)),
    tags: Object.fromEntries([...timeline.tags].map(([name, node]) => [name, timeline.idOf(node)])),
    commits: Array.from({ length: Math.min(history.length - offset, limit) }, (_, index) =>
      commitAt(timeline, history.length - 1 - offset - index, read),
    ),
  };
}

export function commitAt(timeline: TimelineState, node: Node, read: ReadEvent): Commit {
  const { history } = timeline;
  const id = timeline.idOf(node);
  const sequence = history.sequenceOf(node);
  if (node === ROOT_NODE) {
    return { id, parents: [], author: { name: '', email: '' }, time: 0, message: 'root', sequence };
  }
  const event = read(sequence);
  const given = event.type === 'edit' ? event.message : undefined;
  const parents = history.parentsOf(node).map((parent) => timeline.idOf(parent));
  const message = given ?? summarize(changeIn(timeline.name, event));
  return { id, parents, author: event.author, time: event.time, message, sequence };
}

function summarize({ added, removed }: Diff): string {
  const before = new Set(removed.map(keyOf));
  const after = new Set(added.map(keyOf));
  const groups = {
    add: added.filter((entry) => !before.has(keyOf(entry))),
    update: added.filter((entry) => before.has(keyOf(entry))),
    remove: removed.filter((entry) => !after.has(keyOf(entry))),
  };
  const parts = Object.entries(groups).filter(([, entries]) => entries.length > 0);
  return parts.map(([verb, entries]) => `${verb} ${nameAll(entries)}`).join(', ') || 'no change';
}

export function nameAll(entries: Entry[]): string {
  const entry = entries.find((each) => 'path' in each) ?? entries[0]!;
  if ('path' in entry) return `music ${quote(entry.title)}`;
  if (entries.length > 1) return `${entries.length} ${'key' in entry ? 'keys' : 'rows'}`;
  if ('key' in entry) return `key ${quote(entry.key)}`;
  const at = `at ${Number(entry.at.toFixed(4))}`;
  if ('rail' in entry) return `${quote(entry.type)} ${at} on rail ${entry.rail}`;
  return 'deck' in entry ? `${entry.type} ${at} on deck ${entry.deck}` : `tempo ${at}`;
}
