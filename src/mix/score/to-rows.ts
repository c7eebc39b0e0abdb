// A score as note rows and keys.
import type { Json, MixRow, NoteRow } from '../../events/rows.js';
import { notesOf, USUAL_QPM } from '../../score/make.js';
import type { Score, ScoreTrack, Timed } from '../../score/model.js';
import { clampBpm } from '../../time/bpm.js';
import { HEAD_KEY, KEPT_LISTS, KEPT_TRACK_LISTS, listKey, trackKey, VERSION } from './keys.js';

/** `rails` has one for each track. */
export function rowsOf({ tempos, tracks, resolution }: Score, rails: readonly number[]): NoteRow[] {
  return [
    ...tempos.map(({ time, qpm }) => ({
      type: 'BPM',
      at: time / resolution,
      rail: 0,
      args: [String(qpm)],
    })),
    ...tracks.flatMap((track, i) => noteRowsOf(track, rails[i]!, resolution)),
  ];
}

/** The score's first tempo, as a mix can have it. */
export function mixTempoOf({ tempos }: Score): MixRow {
  const qpm = tempos.findLast(({ time }) => time === 0)?.qpm ?? USUAL_QPM;
  return { type: 'tempo', at: 0, bpm: clampBpm(qpm) };
}

function noteRowsOf(track: ScoreTrack, rail: number, resolution: number): NoteRow[] {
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

export function keysOf(score: Score, rails: number[]): Map<string, Json> {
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
