// Puts a chart in the place of what a project holds, as the smallest change: rows that are there
// already keep their ids, so a second import changes nothing and a diff shows what a new version did.
import { quote } from '../../errors.js';
import { mixRows, noteRows } from '../../events/row-schemas.js';
import { type AnyRow, deepFreeze, INFO_KEY, sameEntry } from '../../events/rows.js';
import { musicTimelineName, type TimelineName } from '../../events/timeline-name.js';
import type { Draft } from '../../projections/draft.js';
import { setKey, type Step } from '../edits.js';
import type { ChartContent } from './content.js';

export interface Replaced {
  removed: { notes: number; mix: number };
  /** Each thing that made way, in words. */
  losses: string[];
}

type NewRow = { id: number; at: number };

export function replacing(content: ChartContent): Step<Replaced> {
  const notes = content.notes.map((row) => noteRows.parse(row));
  const mix = content.mix.map((row) => mixRows.parse(row));
  const keys = Object.entries(content.kv).map(([key, value]) => setKey(key, value));
  return (draft) => {
    const before = draft.rows('mix');
    // Effects and cues still make sense while the same music plays from the same beat.
    const setUp = (rows: readonly NewRow[]) =>
      rows.filter(ofType('tempo', 'load')).map(contentKey).sort().join();
    const isSameSong = setUp(before) === setUp(mix);
    const open = isSameSong ? before.filter(ofType('tempo', 'load', 'unload')) : before;
    const removed = {
      notes: reconcile(draft, 'notes', draft.rows('notes'), notes),
      mix: reconcile(draft, 'mix', open, mix),
    };
    const losses = [];
    if (removed.notes > 0) losses.push(counted(removed.notes, 'note row'));
    if (removed.mix > 0) losses.push(counted(removed.mix, 'mix row'));

    for (const info of content.music) {
      const name = musicTimelineName(info.title, info.composer);
      const known = draft.get(name, INFO_KEY);
      const tempos = reconcile(draft, name, draft.rows(name), []);
      if (tempos === 0 && sameEntry(known, info)) continue;
      if (known) losses.push(`the music ${quote(info.title)}`);
      draft.put(name, deepFreeze(info));
    }
    for (const step of keys) step(draft);
    return { removed, losses };
  };
}

/** Gives the number of old rows that it deleted. */
function reconcile(
  draft: Draft,
  timeline: TimelineName,
  old: readonly AnyRow[],
  wanted: readonly NewRow[],
): number {
  const missing = new Map(wanted.map((row, i) => [old.length > 0 ? contentKey(row) : i, row]));
  const stale = old.filter((row) => !missing.delete(contentKey(row)));
  for (const { id } of stale) draft.delete(timeline, id);
  for (const row of missing.values()) {
    draft.put(timeline, deepFreeze({ ...row, id: draft.newRowId() }) as AnyRow);
  }
  return stale.length;
}

/** A checked row has its fields in one order. */
const contentKey = (row: NewRow) => JSON.stringify({ ...row, id: 0 });

const ofType =
  (...types: unknown[]) =>
  (row: NewRow) =>
    'type' in row && types.includes(row.type);

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;
