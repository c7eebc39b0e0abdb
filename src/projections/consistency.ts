// Whether an event from outside could have been made on a state. The editor's own always could.
import { quote } from '../errors.js';
import type { Change, LogEvent, Move, Sequence } from '../events/events.js';
import { type EntryKey, keyOf, sameEntry } from '../events/rows.js';
import type { TimelineName } from '../events/timeline-name.js';
import { nameAll } from './commits.js';
import { MAX_ENTRIES } from './draft.js';
import type { ProjectState } from './project.js';

/** Says what is wrong with the event, if anything is. */
export function misfit(state: ProjectState, event: LogEvent): string | undefined {
  if (event.sequence !== state.sequence + 1) return `it does not follow event ${state.sequence}`;
  if (event.type === 'tag') return unknownCommit(state, event.timeline, event.commit ?? 0);
  const parts = event.type === 'edit' ? event.changes : event.moves;
  if (new Set(parts.map(({ timeline }) => timeline)).size < parts.length) {
    return 'it names one timeline twice';
  }
  for (const part of parts) {
    const head = state.timeline(part.timeline).history.headSequence;
    const start = 'parent' in part ? part.parent : part.from;
    if (start !== head)
      return `it starts from commit ${start}, but ${quote(part.timeline)} is at ${head}`;
    const problem =
      'parent' in part ? changeMisfit(state, part) : moveMisfit(state, part, event.type);
    if (problem) return problem;
  }
  return undefined;
}

function unknownCommit(
  state: ProjectState,
  name: TimelineName,
  commit: Sequence,
): string | undefined {
  const node = state.timelines.get(name)?.history.find(commit);
  return node === undefined ? `${quote(name)} has no commit ${commit}` : undefined;
}

export function moveMisfit(
  state: ProjectState,
  { timeline, to }: Move,
  type: string,
): string | undefined {
  const { history } = state.timeline(timeline);
  const step = type === 'undo' ? history.parentOf(history.head) : history.nextOf(history.head);
  if (type === 'go') return unknownCommit(state, timeline, to);
  return step !== undefined && history.sequenceOf(step) === to
    ? undefined
    : `${type} does not lead to commit ${to}`;
}

function changeMisfit(state: ProjectState, change: Change): string | undefined {
  const { timeline, added, removed, merged } = change;
  const { table } = state.timeline(timeline);
  const [gone, come] = [new Set<EntryKey>(), new Set<EntryKey>()];
  for (const entry of removed) {
    const key = keyOf(entry);
    if (gone.has(key) || !sameEntry(entry, table.get(key)))
      return `it removes ${nameAll([entry])}, which is not there`;
    gone.add(key);
  }
  for (const entry of added) {
    const key = keyOf(entry);
    if (come.has(key) || (table.get(key) && !gone.has(key)))
      return `it adds ${nameAll([entry])}, whose id or key is taken`;
    come.add(key);
  }
  if (table.size + come.size - gone.size > MAX_ENTRIES)
    return `a timeline holds at most ${MAX_ENTRIES} rows`;
  return merged === undefined ? undefined : unknownCommit(state, timeline, merged);
}
