// Puts a chart in the place of what a project holds.
import { counted, quote } from '../../errors.js';
import { mixRows, noteRows } from '../../events/row-schemas.js';
import { deepFreeze, INFO_KEY, sameEntry } from '../../events/rows.js';
import { musicTimelineName } from '../../events/timeline-name.js';
import { setKey, type Step } from '../edits.js';
import { contentKey, type NewRow, reconcile } from '../reconcile.js';
import type { ChartContent } from './content.js';

export interface Replaced {
  removed: { notes: number; mix: number };
  /** Each thing that made way, in words. */
  losses: string[];
}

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
      notes: reconcile<NewRow>(draft, 'notes', draft.rows('notes'), notes).removed,
      mix: reconcile<NewRow>(draft, 'mix', open, mix).removed,
    };
    const losses = [];
    if (removed.notes > 0) losses.push(counted(removed.notes, 'note row'));
    if (removed.mix > 0) losses.push(counted(removed.mix, 'mix row'));

    for (const info of content.music) {
      const name = musicTimelineName(info.title, info.composer);
      const known = draft.get(name, INFO_KEY);
      const tempos = reconcile(draft, name, draft.rows(name), []).removed;
      if (tempos === 0 && sameEntry(known, info)) continue;
      if (known) losses.push(`the music ${quote(info.title)}`);
      draft.put(name, deepFreeze(info));
    }
    for (const step of keys) step(draft);
    return { removed, losses };
  };
}

const ofType =
  (...types: unknown[]) =>
  (row: NewRow) =>
    'type' in row && types.includes(row.type);
