// A project's pitched notes as a score, with whatever an import kept beside them.
import * as v from 'valibot';
import type { Json, MixRow, NoteRow } from '../../events/rows.js';
import { isPitched } from '../track.js';
import { USUAL_QPM, USUAL_VELOCITY } from '../../score/make.js';
import type { Note, Score } from '../../score/model.js';
import { leastCommonMultiple } from '../../score/operations/retime.js';
import { checkScore } from '../../score/validate.js';
import { denominatorOf } from '../../time/beat.js';
import type { Beats } from '../../time/units.js';
import { parse } from '../../validate.js';
import {
  HEAD_KEY,
  headOf,
  KEPT_LISTS,
  KEPT_TRACK_LISTS,
  listKey,
  pageKey,
  trackKey,
} from './keys.js';

const USUAL_RESOLUTION = 480;
/** The resolution is raised to hold every position exactly, as far as a MIDI file can follow. */
const FINEST = 32_767;
/** Of a note with no `until`. */
const USUAL_BEATS: Beats = 1 / 4;
/** A chart's rails are keys to strike and not instruments, so its notes share one track, past every rail. */
const CHART = 2 ** 32;
const ITEMS = v.array(v.looseObject({ at: v.number('a number') }, 'an object'), 'a list');

interface Content {
  mix: readonly MixRow[];
  notes: readonly NoteRow[];
  kv: Readonly<Record<string, Json>>;
}

export function scoreOf({ mix, notes, kv }: Content, warn: (message: string) => void): Score {
  const head = headOf(kv[HEAD_KEY]);
  const pitched = notes.filter(({ type, pitch }) => pitch !== undefined && type !== 'BPM');
  const own = notes
    .filter(({ type }) => type === 'BPM')
    .map(({ at, args }) => ({ at, qpm: Number(args![0]) }));
  const left = notes.length - pitched.length - own.length;
  if (left > 0) warn(`${left} of the note rows have no pitch, and were left out`);

  // As for a chart, a tempo of the mix holds until the next of either kind.
  const overruled = new Set(own.map(({ at }) => at));
  const shared = mix.flatMap((row) =>
    row.type === 'tempo' && !overruled.has(row.at) ? { at: row.at, qpm: row.bpm } : [],
  );
  const tempos = [
    ...(shared.length === 1 && shared[0]!.at === 0 && shared[0]!.qpm === USUAL_QPM ? [] : shared),
    ...own,
  ];
  const endOf = ({ at, until }: NoteRow) => until ?? at + USUAL_BEATS;
  const positions = [
    ...pitched.flatMap((row) => [row.at, endOf(row)]),
    ...tempos.map(({ at }) => at),
  ];
  const resolution = resolutionFor(positions, head?.resolution ?? USUAL_RESOLUTION, warn);
  const ticks = (at: Beats) => Math.round(at * resolution);
  const timed = ({ at, ...rest }: { at: Beats }) => ({ time: ticks(at), ...rest });
  const listAt = (key: string) => parse(ITEMS, kv[key] ?? [], `key "${key}"`).map(timed);

  const byRail = new Map<number, Note[]>(head?.rails.map((rail) => [rail, []]));
  const railOf = (row: NoteRow) => (isPitched(row) ? row.rail : CHART);
  for (const row of pitched.toSorted((a, b) => railOf(a) - railOf(b))) {
    const rail = railOf(row);
    if (!byRail.has(rail)) byRail.set(rail, []);
    byRail.get(rail)!.push(noteOf(row, ticks(row.at), ticks(endOf(row))));
  }
  const tracks = [...byRail].map(([rail, notes]) =>
    rail === CHART
      ? { notes }
      : {
          ...(kv[trackKey(rail)] as object),
          notes,
          ...Object.fromEntries(
            KEPT_TRACK_LISTS.map((list) => [list, listAt(trackKey(rail, list))]),
          ),
          controllers: controllerKeys(rail, kv).flatMap(listAt),
        },
  );
  const score = {
    metadata: head?.metadata,
    resolution,
    tempos: tempos.map(timed),
    ...Object.fromEntries(KEPT_LISTS.map((list) => [list, listAt(listKey(list))])),
    tracks,
    ...(head?.end !== undefined && { end: ticks(head.end) }),
    ...(head?.midi !== undefined && { midi: head.midi }),
  };
  return checkScore(score, "the project's score");
}

function controllerKeys(rail: number, kv: Content['kv']): string[] {
  const keys = [trackKey(rail, 'controllers')];
  while (pageKey(rail, keys.length) in kv) keys.push(pageKey(rail, keys.length));
  return keys;
}

function noteOf(row: NoteRow, time: number, end: number): Note {
  const note: Note = {
    time,
    duration: end - time,
    pitch: row.pitch!,
    velocity: row.velocity ?? USUAL_VELOCITY,
  };
  if (!isPitched(row)) return note;
  if (row.args?.[0] !== undefined) note.name = row.args[0];
  if (row.detail !== undefined && row.detail <= 127) note.release = row.detail;
  return note;
}

function resolutionFor(
  positions: Beats[],
  resolution: number,
  warn: (message: string) => void,
): number {
  let rounded = 0;
  for (const position of positions) {
    if (Math.abs(position * resolution - Math.round(position * resolution)) < 1e-3) continue;
    const finer = leastCommonMultiple(resolution, denominatorOf(position) ?? FINEST + 1);
    if (finer <= FINEST) resolution = finer;
    else rounded++;
  }
  if (rounded === 0) return resolution;
  resolution *= Math.ceil(USUAL_RESOLUTION / resolution);
  warn(`${rounded} of the positions were rounded to 1/${resolution} of a beat`);
  return resolution;
}
