import * as v from 'valibot';
import { GroovelogError } from '../errors.js';
import { mixRows, noteRows } from '../events/row-schemas.js';
import type { NoteRow, Stored } from '../events/rows.js';
import { A_TRACK, parseRows, rows } from '../mix/track-schema.js';
import { noteTempo } from '../mix/note-tempo.js';
import type { Track } from '../mix/track.js';
import { type Beats, FRAMES_PER_MICROSECOND } from '../time/units.js';
import { parse } from '../validate.js';
import type { TimedNote } from './judge.js';

/** A note row with its times in the track. */
export type ChartNote = Stored<NoteRow> & Readonly<TimedNote>;

const CHART = v.object({ mix: rows, notes: rows }, A_TRACK);

/** A track's notes in order, but for its `BPM` rows. Each time is exact, and rounded once. */
export function timeNotes(track: Pick<Track, 'mix' | 'notes'>): ChartNote[] {
  const chart = parse(CHART, track, 'track');
  const [mix, notes] = [parseRows(mixRows, chart.mix), parseRows(noteRows, chart.notes)];
  const atStart = (type: string) => (row: { type: string; at: Beats }) =>
    row.type === type && row.at === 0;
  if (!mix.some(atStart('tempo')) && !notes.some(atStart('BPM'))) {
    throw new GroovelogError('invalid_argument', 'track: there is no tempo at beat 0');
  }
  const tempo = noteTempo(mix, notes);
  const timeOf = (at: Beats) => Math.round(tempo.exactFrameAt(at) / FRAMES_PER_MICROSECOND);
  return notes
    .filter(({ type }) => type !== 'BPM')
    .map((row) => ({
      ...row,
      time: timeOf(row.at),
      ...(row.until !== undefined && row.until > row.at && { endTime: timeOf(row.until) }),
    }));
}
