// Puts a score in a project, in the place of the one that was imported before.
import { mixRows, noteRows } from '../../events/row-schemas.js';
import {
  type Json,
  type KeyValue,
  type NoteRow,
  sameEntry,
  type Stored,
} from '../../events/rows.js';
import { isPitched } from '../../mix/track.js';
import type { Draft } from '../../projections/draft.js';
import { notesOf, USUAL_QPM } from '../../score/make.js';
import type { Score, ScoreTrack, Timed } from '../../score/model.js';
import { setKey, type Step } from '../edits.js';
import { type NewRow, pairUp, reconcile } from '../reconcile.js';
import {
  HEAD_KEY,
  headOf,
  KEPT_LISTS,
  KEPT_TRACK_LISTS,
  listKey,
  trackKey,
  VERSION,
} from './layout.js';

/** What an import did to the note rows. */
export interface RowCounts {
  added: number;
  updated: number;
  removed: number;
}

/** The tempos that a mix can have. */
const [SLOWEST, FASTEST] = [1, 10_000];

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
    const wanted = [
      ...tempos.map(({ time, qpm }) => ({
        type: 'BPM',
        at: time / score.resolution,
        args: [String(qpm)],
      })),
      ...score.tracks.flatMap((track, i) => rowsOf(track, rails[i]!, score.resolution)),
    ].map((row) => noteRows.parse(row, 'a note of the score'));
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

function rowsOf(track: ScoreTrack, rail: number, resolution: number): NoteRow[] {
  return notesOf(track).map(({ time, duration, pitch, velocity, name, release }) => ({
    type: 'note',
    at: time / resolution,
    rail,
    until: (time + duration) / resolution,
    detail: release,
    args: name === undefined ? undefined : [name],
    pitch,
    velocity,
  }));
}

/** A mix with nothing else gets the score's first tempo, for it cannot be rendered with none. Gives whether it did. */
function storeMixTempo(draft: Draft, { tempos }: Score): boolean {
  const mix = draft.rows('mix');
  if (mix.length > 1 || mix.some((row) => row.at > 0 || 'deck' in row)) return false;
  const qpm = tempos.findLast(({ time }) => time === 0)?.qpm ?? USUAL_QPM;
  const row = mixRows.parse({
    type: 'tempo',
    at: 0,
    bpm: Math.max(SLOWEST, Math.min(FASTEST, qpm)),
  });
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

function keysOf(score: Score, rails: number[]): Map<string, Json> {
  const {
    metadata: { sourceFilename: _, ...metadata },
    resolution,
    end,
    midi,
  } = score;
  const keys = new Map<string, Json>();
  // By way of JSON, fields that are undefined go.
  const put = (key: string, value: object) =>
    keys.set(key, JSON.parse(JSON.stringify(value)) as Json);
  const putList = (key: string, items: readonly Timed[]) =>
    items.length > 0 &&
    put(
      key,
      items.map(({ time, ...rest }) => ({ at: time / resolution, ...rest })),
    );
  put(HEAD_KEY, {
    version: VERSION,
    resolution,
    rails,
    metadata,
    midi,
    end: end && end / resolution,
  });
  for (const list of KEPT_LISTS) putList(listKey(list), score[list]);
  for (const [i, track] of score.tracks.entries()) {
    const { name, program, isDrum, channel, midiTrack } = track;
    put(trackKey(rails[i]!), { name, program, isDrum, channel, midiTrack });
    for (const list of KEPT_TRACK_LISTS) putList(trackKey(rails[i]!, list), track[list]);
  }
  return keys;
}
