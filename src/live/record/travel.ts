// Moves a project through its session's history. The journal must be reloaded afterwards.
import type { Editor } from '../../editor/editor.js';
import { GroovelogError, quote } from '../../errors.js';
import type { EditEvent } from '../../events/events.js';
import type { KeyValue } from '../../events/rows.js';
import type { Commit } from '../../projections/commits.js';
import type { Beats } from '../../time/units.js';
import { type Entry, entryKey, isEntryKey, parseEntry } from './entry.js';
import type { Journal } from './journal.js';

/** One change of a session, as its log has it. */
export interface LiveCommit {
  /** In the project's `kv` timeline. */
  id: string;
  /** Milliseconds since 1970. */
  time: number;
  /** Its place in the performance. */
  at: Beats;
  /** The language and the start of the code, or what else was done. */
  message: string;
  language?: string;
  code?: string;
  /** False if it has been undone, or is on another line of history. */
  isActive: boolean;
}

const PAGE = 256;

const entryAt = ({ kv }: Editor, number: number) => kv.get(entryKey(number)) as Entry | undefined;

/** A take is no step of its own, and goes with the change before it. */
export async function undo({ editor, entries }: Journal): Promise<boolean> {
  const last = entries.findLastIndex(({ kind }) => kind !== 'take') + 1;
  if (last === 0) return false;
  for (let top = entries.length; top > last; top--) {
    await editor.undo();
    if (entryAt(editor, top)) return true;
  }
  return editor.undo();
}

export async function redo({ editor, entries }: Journal): Promise<boolean> {
  let top = entries.length;
  while (await editor.redo()) if (entryAt(editor, ++top)?.kind !== 'take') return true;
  return false;
}

/** Goes to where the session was after a commit, on any line of history. */
export async function go({ editor }: Journal, id: string): Promise<boolean> {
  const matches = [...commitsOf(editor)].filter(({ commit }) =>
    commit.id.startsWith(id.toLowerCase()),
  );
  if (matches.length === 0)
    throw new GroovelogError('not_found', `the session has no commit ${quote(id)}`);
  if (matches.length > 1)
    throw new GroovelogError('invalid_argument', `commit ${quote(id)} is ambiguous`);
  const { commit, event, entry } = matches[0]!;
  const headOf = (name: 'mix' | 'notes') =>
    event.changes.some(({ timeline }) => timeline === name) ? event.sequence : entry.heads[name];
  // Made in one turn, the three share one write to the disk.
  const moves = [
    editor.mix.go(headOf('mix')),
    editor.notes.go(headOf('notes')),
    editor.kv.go(commit.id),
  ];
  return (await Promise.all(moves)).includes(true);
}

/** Newest first. */
export function logOf({ editor, entries }: Journal, limit: number): LiveCommit[] {
  const active = new Set(entries.map(({ sequence }) => sequence));
  const log: LiveCommit[] = [];
  for (const { commit, entry } of commitsOf(editor)) {
    if (log.length >= limit) break;
    const { id, time, message } = commit;
    const { at, language, step, sequence } = entry;
    const told = { ...(language && { language }), ...(step && { code: step.code }) };
    log.push({ id, time, at, message, ...told, isActive: active.has(sequence) });
  }
  return log;
}

function* commitsOf(editor: Editor): Generator<{ commit: Commit; event: EditEvent; entry: Entry }> {
  for (
    let offset = 0, commits;
    (commits = editor.kv.log({ offset, limit: PAGE }).commits).length > 0;
    offset += commits.length
  ) {
    for (const commit of commits) {
      if (commit.parents.length !== 1) continue;
      const [event] = editor.events({
        from: commit.sequence,
        to: commit.sequence,
      }) as Iterable<EditEvent>;
      const added = event!.changes.find(({ timeline }) => timeline === 'kv')!.added as KeyValue[];
      const stored = added.find(({ key }) => isEntryKey(key));
      const entry = stored && parseEntry(stored.key, stored.value);
      if (entry && entry.kind !== 'take') yield { commit, event: event!, entry };
    }
  }
}
