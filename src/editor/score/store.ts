// Puts a score in a project, in the place of the one that was imported before.
import { mixRows, noteRows } from '../../events/row-schemas.js';
import { type KeyValue, type NoteRow, sameEntry, type Stored } from '../../events/rows.js';
import { isPitched } from '../../mix/track.js';
import type { Draft } from '../../projections/draft.js';
import { USUAL_QPM } from '../../score/make.js';
import type { Score, ScoreTrack } from '../../score/model.js';
import { setKey, type Step } from '../edits.js';
import { type NewRow, pairUp, reconcile } from '../reconcile.js';
import {
  HEAD_KEY,
  headOf,
  KEPT_LISTS,
  KEPT_TRACK_LISTS,
  listKey,
  trackKey,
} from '../../mix/score/keys.js';
import { keysOf, mixTempoOf, rowsOf } from '../../mix/score/to-rows.js';

/** What an import did to the note rows. */
export interface RowCounts {
  added: number;
  updated: number;
  removed: number;
}

const valueOf = (draft: Draft, key: string) =>
  (draft.get('kv', key) as KeyValue | undefined)?.value;

export function storing(score: Score): Step<RowCounts & { replacedTempos: number }> {
  return (draft) => {
    const head = headOf(valueOf(draft, HEAD_KEY));
    const own = new Set(head?.rails);
    const rows = draft.rows('notes') as Stored<NoteRow>[];
    const rails = railsOf(score, draft, [...own], rows);
    const tempos =
      storeMixTempo(draft, score) || score.tempos[0]?.time === 0
        ? score.tempos
        : [{ time: 0, qpm: USUAL_QPM }, ...score.tempos];
    const wanted = rowsOf({ ...score, tempos }, rails).map((row) =>
      noteRows.parse(row, 'a note of the score'),
    );
    const old = rows.filter((row) => row.type === 'BPM' || (isPitched(row) && own.has(row.rail)));
    const { added, changed, removed } = reconcile<NoteRow & NewRow>(
      draft,
      'notes',
      old,
      wanted,
      ({ type, at, rail, pitch }) => `${type} ${at} ${rail} ${pitch}`,
    );

    const keys = keysOf(score, rails);
    const stale = [
      ...KEPT_LISTS.map(listKey),
      ...[...own].flatMap((rail) =>
        [undefined, ...KEPT_TRACK_LISTS].map((list) => trackKey(rail, list)),
      ),
    ];
    for (const key of stale) if (!keys.has(key)) draft.delete('kv', key);
    for (const [key, value] of keys) setKey(key, value)(draft);
    const replacedTempos = head
      ? 0
      : old.filter((row) => !sameEntry(row, draft.get('notes', row.id))).length;
    return { added, updated: changed, removed, replacedTempos };
  };
}

/** A mix with nothing else gets the score's first tempo, for it cannot be rendered with none. Gives whether it did. */
function storeMixTempo(draft: Draft, score: Score): boolean {
  const mix = draft.rows('mix');
  if (mix.length > 1 || mix.some((row) => row.at > 0 || 'deck' in row)) return false;
  const row = mixRows.parse(mixTempoOf(score));
  reconcile<NewRow>(draft, 'mix', mix, [row], () => 'tempo');
  return true;
}

/** A track stays on the rail of the one that is most like it, so adding or moving a track does not change the others' rows. */
function railsOf(
  { tracks }: Score,
  draft: Draft,
  own: number[],
  rows: readonly NoteRow[],
): number[] {
  type Likeness = Partial<Pick<ScoreTrack, 'name' | 'channel' | 'program' | 'isDrum'>> & {
    place: number;
  };
  let stale = own.map((rail): Likeness => ({
    ...(valueOf(draft, trackKey(rail)) as object),
    place: rail,
  }));
  let fresh = tracks.map(({ name, channel, program, isDrum }, place): Likeness => ({
    name,
    channel,
    program,
    isDrum,
    place,
  }));
  const rails: number[] = [];
  const aspects: (keyof Likeness)[][] = [
    ['name', 'program', 'channel'],
    ['name', 'program'],
    ['name', 'channel'],
    ['name'],
    ['program'],
    [],
  ];
  for (const names of aspects) {
    const round = pairUp(stale, fresh, (each) =>
      JSON.stringify([each.isDrum, ...names.map((name) => each[name])]),
    );
    for (const [was, now] of round.pairs) rails[now.place] = was.place;
    ({ stale, fresh } = round);
  }
  const taken = new Set([...own, ...rows.filter(isPitched).map(({ rail }) => rail)]);
  let free = 0;
  for (const { place } of fresh) {
    while (taken.has(free)) free++;
    rails[place] = free++;
  }
  return rails;
}
