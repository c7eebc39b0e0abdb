// The shape of an event as JSON, for events that come from outside.
import * as v from 'valibot';
import { GroovelogError, quote } from '../errors.js';
import { describe, fields, filePath, integer, list, parse, satisfying } from '../validate.js';
import { requireKnown } from './codec.js';
import { type Change, type LogEvent, MAX_SEQUENCE } from './events.js';
import { isPlainObject, parseKeyValue } from './key-value-schema.js';
import {
  authorField,
  bpm,
  composer,
  frame,
  message,
  mixRows,
  noteRows,
  tagName,
  tempoRows,
  title,
} from './row-schemas.js';
import { deepFreeze, type Entry } from './rows.js';
import { musicOf, musicTimelineName, type TimelineName } from './timeline-name.js';

/** The end of the year 9999. */
const MAX_TIME = 253_402_300_799_999;
const MAX_TIMELINES = 1_000_000;

const timeline = satisfying<TimelineName>('mix, notes, kv or music:<title>', (name) => {
  const music = typeof name === 'string' && musicOf(name);
  if (!music) return name === 'mix' || name === 'notes' || name === 'kv';
  return (
    v.is(title, music.title) &&
    v.is(composer, music.composer) &&
    musicTimelineName(music.title, music.composer) === name
  );
});
const commit = integer(0, MAX_SEQUENCE);
const entries = satisfying<unknown[]>('a list', Array.isArray);

const HEAD = v.object(
  {
    sequence: integer(1, MAX_SEQUENCE),
    type: v.string('text'),
    version: integer(1),
    time: integer(0, MAX_TIME),
    author: fields({ name: authorField, email: authorField }),
  },
  'an object',
);
const EDIT = fields({
  ...HEAD.entries,
  message: v.optional(message),
  changes: list(
    fields({
      timeline,
      parent: commit,
      merged: v.optional(commit),
      added: entries,
      removed: entries,
    }),
    1,
    MAX_TIMELINES,
  ),
});
const MOVE = fields({
  ...HEAD.entries,
  moves: list(fields({ timeline, from: commit, to: commit }), 1, MAX_TIMELINES),
});
const TAG = fields({ ...HEAD.entries, timeline, name: tagName, commit: v.nullable(commit) });

const ROW_ID = v.object({ id: integer(1, 2 ** 52) }, 'an object');
const KEY_VALUE = fields({ key: v.unknown(), value: v.unknown() });
const MUSIC_INFO = fields({
  title,
  composer,
  bpm,
  firstBeat: frame,
  path: filePath,
  audio: v.optional(
    fields({
      sha256: satisfying<string>(
        '64 hex digits',
        (hash) => typeof hash === 'string' && /^[0-9a-f]{64}$/.test(hash),
      ),
      frames: integer(0),
    }),
  ),
});

/** A checked copy in canonical form. Whether it fits a project is another question. */
export function parseEvent(input: unknown): LogEvent {
  const { sequence, type, version } = parse(HEAD, input, 'the event');
  requireKnown(sequence, type, version);
  const what = `event ${sequence}`;
  if (type === 'tag') return { ...parse(TAG, input, what), type };
  if (type !== 'edit') return parse(MOVE, input, what) as LogEvent;
  const edit = parse(EDIT, input, what);
  const changes = edit.changes.map((change): Change => {
    const parseAll = (inputs: unknown[]) =>
      Array.from(inputs, (entry) => parseEntry(change.timeline, entry));
    return { ...change, added: parseAll(change.added), removed: parseAll(change.removed) };
  });
  return { ...edit, type, changes };
}

function parseEntry(name: TimelineName, input: unknown): Entry {
  if (name === 'kv') {
    const { key, value } = parse(KEY_VALUE, input, 'a key');
    return parseKeyValue(key, value);
  }
  if (musicOf(name) && isPlainObject(input) && !('id' in input)) {
    const info = parse(MUSIC_INFO, input, 'music');
    if (musicTimelineName(info.title, info.composer) === name) return deepFreeze(info);
    throw new GroovelogError(
      'invalid_argument',
      `music ${describe(info.title)} is not in ${quote(name)}`,
    );
  }
  const kind = name === 'mix' ? mixRows : name === 'notes' ? noteRows : tempoRows;
  return deepFreeze(Object.assign(kind.parse(input), parse(ROW_ID, input, kind.noun)));
}
