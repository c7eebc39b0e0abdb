import * as v from 'valibot';
import {
  bpm,
  composer,
  frame,
  mixRows,
  noteRows,
  tempoRows,
  title,
} from '../events/row-schemas.js';
import type { RowKind } from '../events/row-schemas.js';
import type { NoteRow, Stored } from '../events/rows.js';
import { filePath, parse } from '../validate.js';
import { lint, refuseErrors } from './lint.js';
import { isHeard, type Track } from './track.js';

export const A_TRACK = 'a Track, as `editor.render` gives';
export const rows = v.array(v.unknown(), 'a list of rows');
const TRACK = v.object(
  {
    title,
    mix: rows,
    notes: v.optional(rows, []),
    scoreKeys: v.optional(v.record(v.string(), v.unknown(), 'an object')),
    music: v.array(
      v.object({ title, composer, path: filePath, bpm, firstBeat: frame, rows }, 'a music'),
      'a list of music',
    ),
  },
  A_TRACK,
);

/** A track is plain data that may have been stored or edited, so a mixdown checks it again. Of its notes, those that sound are kept. */
export function parseTrack(input: unknown): Omit<Track, 'frames' | 'commits'> {
  const track = parse(TRACK, input, 'track');
  const mix = parseRows(mixRows, track.mix);
  const music = track.music.map((each) => ({ ...each, rows: parseRows(tempoRows, each.rows) }));
  refuseErrors(track.title, lint({ mix, notes: [], music, files: new Map() }));
  const heard = track.notes.filter((row) => isHeard(Object(row) as NoteRow));
  const notes = parseRows(noteRows, heard);
  const scoreKeys = track.scoreKeys as Track['scoreKeys'];
  return { title: track.title, mix, notes, music, ...(scoreKeys && { scoreKeys }) };
}

export function parseRows<T extends { at: number }>(
  kind: RowKind<T>,
  inputs: unknown[],
  owner = 'track',
): Stored<T>[] {
  const parsed = inputs.map((input, index) => {
    const row = kind.parse(input, `${owner}: ${kind.noun} [${index}]`);
    return { ...row, id: Number((input as { id?: unknown }).id) || index + 1 };
  });
  return parsed.sort((a, b) => a.at - b.at);
}
