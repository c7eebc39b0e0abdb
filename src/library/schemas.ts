import * as v from 'valibot';
import { GroovelogError } from '../errors.js';
import { bpm, composer, frame, noteRows, tempoRows, title } from '../events/row-schemas.js';
import { jobFields, onWarning, workerThreadCount } from '../jobs/job-schemas.js';
import { arrange } from '../mix/arrangement.js';
import { parseRows, parseTrack, rows } from '../mix/track-schema.js';
import { isPitched, type Track } from '../mix/track.js';
import type { MusicSearch } from '../store/library/music-table.js';
import {
  callback,
  fields,
  filePath,
  flag,
  integer,
  number,
  parse,
  type Schema,
  text,
} from '../validate.js';
import type { AddResult } from './add-files.js';
import type { Given } from './intake.js';

/** A tempo that is given as one number finds those that round to it. */
const BPM_TOLERANCE = 0.5;

const page = { limit: v.optional(integer(0)), offset: v.optional(integer(0)) };
const tempo = number(0, Infinity);

export const QUERY = v.optional(text(0, 1000), '');
export const PAGE = fields(page);
export const PUSH_OPTIONS = fields({ ...jobFields, onWarning });
export const DELETE_OPTIONS = fields({ withTracks: v.optional(flag, false) });
export const SIMILAR_OPTIONS = fields({ limit: v.optional(integer(0), 10) });
export const ADD_OPTIONS = fields({
  ...jobFields,
  workerThreadCount,
  onResult: v.optional(callback<(result: AddResult) => void>()),
});
export const PATHS = v.array(filePath);

const NAME = v.object({ title, composer: v.optional(composer) }, 'a title, or a music');
const TEMPOS = v.lazy((input): Schema<readonly [number, number]> =>
  Array.isArray(input)
    ? v.strictTuple([tempo, tempo], 'the least and the greatest tempo')
    : typeof input === 'object'
      ? v.pipe(
          fields({ min: v.optional(tempo, 0), max: v.optional(tempo, Infinity) }),
          v.transform(({ min, max }) => [min, max] as const),
        )
      : v.pipe(
          tempo,
          v.transform((one) => [one - BPM_TOLERANCE, one + BPM_TOLERANCE] as const),
        ),
);
const MUSIC_SEARCH = fields({
  ...page,
  text: QUERY,
  title: QUERY,
  composer: QUERY,
  bpm: v.optional(TEMPOS),
});
const MUSIC = fields({
  path: filePath,
  title: v.optional(title),
  composer: v.optional(composer),
  bpm: v.optional(bpm),
  firstBeat: v.optional(frame),
  rows: v.optional(rows, []),
  // What a search gives can be pushed as it is.
  audio: v.optional(v.unknown()),
  distance: v.optional(v.unknown()),
});
const TRACK_REST = v.object({
  notes: v.optional(rows, []),
  commits: v.optional(v.record(v.string(), v.string('text'), 'an object'), {}),
});

export function parseName(music: unknown): { title: string; composer?: string } {
  return parse(NAME, typeof music === 'string' ? { title: music } : music, 'the music');
}

export function parseSearch(query: unknown): MusicSearch {
  const search = parse(
    MUSIC_SEARCH,
    typeof query === 'string' ? { text: query } : query,
    'the search',
  );
  const [min = 0, max = 0] = search.bpm ?? [];
  if (min > max)
    throw new GroovelogError('invalid_argument', `the search: bpm runs from ${min} down to ${max}`);
  return search;
}

export function parseMusic(input: unknown, what: string): Given {
  const music = parse(MUSIC, input, what);
  return { ...music, rows: parseRows(tempoRows, music.rows, what) };
}

/** Only what can be mixed down is stored. */
export function parseWholeTrack(input: unknown): Track {
  const track = parseTrack(input);
  const { notes, commits } = parse(TRACK_REST, input, 'track');
  // How long pitched notes ring is for the synth to say, as it did when the track was rendered.
  const ringing = track.notes.some(isPitched)
    ? parse(frame, (input as Track).frames, 'track: frames')
    : 0;
  return {
    ...track,
    frames: Math.max(ringing, arrange(track).frames),
    notes: parseRows(noteRows, notes, 'track'),
    commits,
  };
}
