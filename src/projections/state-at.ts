import type { Sequence } from '../events/events.js';
import type { Json, KeyValue, MixRow, NoteRow, Stored } from '../events/rows.js';
import type { TimelineName } from '../events/timeline-name.js';
import { type Archive, tableAt } from './checkout.js';
import { byKey } from './key-value-table.js';
import type { Music, MusicTable } from './music-table.js';
import type { ProjectState } from './project.js';
import type { RowTable } from './row-table.js';

/** Everything that a project holds at one moment. */
export interface ProjectContent {
  mix: Stored<MixRow>[];
  notes: Stored<NoteRow>[];
  music: Music[];
  kv: Record<string, Json>;
}

/** The content as it was after an event. */
export function contentAt(
  state: ProjectState,
  sequence: Sequence,
  archive: Archive,
): ProjectContent {
  const table = (name: TimelineName) => {
    const timeline = state.timeline(name);
    return tableAt(timeline, timeline.history.headAt(sequence), archive);
  };
  const names = [...state.timelines.keys()].filter((name) => name.startsWith('music:'));
  const keys = (table('kv').values() as KeyValue[]).sort(byKey);
  return {
    mix: (table('mix') as RowTable<Stored<MixRow>>).rows(),
    notes: (table('notes') as RowTable<Stored<NoteRow>>).rows(),
    music: names.flatMap((name) => (table(name) as MusicTable).music ?? []),
    kv: Object.fromEntries(keys.map(({ key, value }) => [key, value])),
  };
}
