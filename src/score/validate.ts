// Checks a score that comes from outside. Lists that are left out are empty, and any order will do.
import * as v from 'valibot';
import type { Json } from '../events/rows.js';
import {
  fields,
  flag,
  integer,
  list,
  number,
  oneOf,
  parse,
  satisfying,
  type Schema,
} from '../validate.js';
import {
  MAX_DEPTH,
  MAX_NOTES,
  MAX_QPM,
  MAX_RESOLUTION,
  MAX_TICKS,
  MAX_TRACKS,
  MIN_QPM,
} from './limits.js';
import { sortLists, USUAL_VELOCITY } from './make.js';
import type { Controller, Note, Score, ScoreTrack } from './model.js';
import { checkSize } from './size.js';

/** A MIDI file may have twice as many events as a score has notes. */
const MAX_ITEMS = 2 * MAX_NOTES;

const words: Schema<string> = v.string('text');
const [ticks, byte, seven] = [integer(0, MAX_TICKS), integer(0, 255), integer(0, 127)];
const midiTrack = v.optional(integer(0, MAX_TRACKS - 1));
const event = { time: ticks, midiTrack };
const velocity = v.optional(seven, USUAL_VELOCITY);
const items = <T>(item: Schema<T>, most = MAX_ITEMS) => v.optional(list(item, 0, most), () => []);
const maybe = <T>(schema: Schema<T>) => v.optional(schema);

function isJson(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object')
    return ['string', 'boolean'].includes(typeof value) || Number.isFinite(value);
  if (value === null) return true;
  const isPlain =
    Array.isArray(value) ||
    [Object.prototype, null].includes(Object.getPrototypeOf(value) as object);
  return (
    isPlain && depth < MAX_DEPTH && Object.values(value).every((inner) => isJson(inner, depth + 1))
  );
}

const TEXT = fields({ ...event, text: words });
const ANNOTATION = fields({
  ...event,
  annotation: satisfying<Json>(`JSON, at most ${MAX_DEPTH} deep`, (value) => isJson(value)),
  group: maybe(words),
});
const NOTE = fields({
  time: ticks,
  duration: ticks,
  pitch: seven,
  velocity,
  name: maybe(words),
  release: maybe(seven),
});
const CHORD = fields({
  time: ticks,
  duration: ticks,
  pitches: list(seven, 0, 128),
  velocity,
  names: maybe(list(words, 0, 128)),
});
const control = <const Type extends string, const T extends v.ObjectEntries>(type: Type, rest: T) =>
  fields({ time: ticks, type: v.literal(type), ...rest });
const CONTROLLER: Schema<Controller> = v.variant(
  'type',
  [
    control('controller', { controller: seven, value: seven }),
    control('program', { program: seven }),
    control('pitchBend', { value: integer(-8192, 8191) }),
    control('channelPressure', { pressure: seven }),
    control('keyPressure', { pitch: seven, pressure: seven }),
  ],
  'one of controller, program, pitchBend, channelPressure, keyPressure',
);

const isUpTo = (value: unknown, most: number) =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most;

/** The usual note, told without a schema's cost. */
function isPlainNote(note: Note | undefined): boolean {
  if (
    !note ||
    !isUpTo(note.time, MAX_TICKS) ||
    !isUpTo(note.duration, MAX_TICKS) ||
    !isUpTo(note.pitch, 127) ||
    !isUpTo(note.velocity, 127)
  )
    return false;
  let keys = 0;
  for (const _ in note) keys++;
  return keys === 4;
}

const NOTES: Schema<Note[]> = v.lazy((input) =>
  Array.isArray(input) &&
  input.length <= MAX_NOTES &&
  input.findIndex((note) => !isPlainNote(note as Note)) < 0
    ? v.pipe(
        v.unknown(),
        v.transform(() => (input as Note[]).map((note) => ({ ...note }))),
      )
    : list(NOTE, 0, MAX_NOTES),
);

const TRACK: Schema<ScoreTrack> = fields({
  name: maybe(words),
  program: v.optional(seven, 0),
  isDrum: v.optional(flag, false),
  channel: maybe(integer(0, 15)),
  midiTrack,
  notes: v.optional(NOTES, () => []),
  chords: items(CHORD),
  controllers: items(CONTROLLER),
  lyrics: items(TEXT),
  annotations: items(ANNOTATION),
});

const MESSAGE = v.pipe(
  list(byte, 1, 2 ** 28),
  v.check(
    (bytes) => bytes[0] === 0xf0 || bytes[0] === 0xf7 || (bytes[0] === 0xff && bytes.length > 1),
    'bytes that start with 240, 247, or 255 and a code',
  ),
);

const SCORE: Schema<Score> = fields({
  metadata: v.optional(
    fields({
      title: maybe(words),
      creators: maybe(list(words, 0, MAX_TRACKS)),
      copyright: maybe(words),
      collection: maybe(words),
      sourceFilename: maybe(words),
      sourceFormat: maybe(words),
    }),
    () => ({}),
  ),
  resolution: integer(1, MAX_RESOLUTION),
  tempos: items(fields({ ...event, qpm: number(MIN_QPM, MAX_QPM) })),
  keySignatures: items(fields({ ...event, fifths: integer(-128, 127), mode: maybe(words) })),
  timeSignatures: items(
    fields({
      ...event,
      numerator: integer(1, 65_535),
      denominator: integer(1, 65_536),
      clicks: maybe(v.strictTuple([byte, byte], 'two bytes')),
    }),
  ),
  barlines: items(fields({ time: ticks })),
  lyrics: items(TEXT),
  markers: items(TEXT),
  annotations: items(ANNOTATION),
  messages: items(fields({ ...event, bytes: MESSAGE })),
  tracks: items(TRACK, MAX_TRACKS),
  end: maybe(ticks),
  midi: maybe(
    fields({
      format: oneOf(0, 1, 2),
      encoding: maybe(words),
      texts: maybe(list(v.strictTuple([words, words], 'a text and its hex'), 0, MAX_ITEMS)),
      smpte: maybe(fields({ framesPerSecond: number(24, 30), ticksPerFrame: integer(1, 255) })),
      isKaraoke: maybe(flag),
    }),
  ),
});

/** A track of which any part may be left out, as may a note's velocity. */
export type TrackInput = Partial<Omit<ScoreTrack, 'notes'>> & {
  notes?: (Omit<Note, 'velocity'> & { velocity?: number })[];
};

/** A score of which only the resolution must be given. */
export type ScoreInput = Partial<Omit<Score, 'tracks'>> & {
  resolution: number;
  tracks?: TrackInput[];
};

/** Gives a complete copy of a score with its lists in order, or throws an error that names the field at fault. */
export function validateScore(score: ScoreInput): Score {
  return checkScore(score);
}

export function checkScore(input: unknown, what = 'the score'): Score {
  checkSize([input], what);
  return sortLists(parse(SCORE, input, what));
}
