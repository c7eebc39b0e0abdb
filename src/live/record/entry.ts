// How a session lies in a project: docs/format.md describes it. Each change is one commit, which adds one
// numbered key and the rows of its notes. All that a session must know to go on is in the last such key.
import * as v from 'valibot';
import { GroovelogError } from '../../errors.js';
import type { Json } from '../../events/rows.js';
import { MAX_BEAT } from '../../time/beat.js';
import { FINITE, integer, number, oneOf, parse } from '../../validate.js';
import { TEMPO } from '../stage.js';

export const VERSION = 1;
export const HEAD_KEY = 'groovelog.live';
export const PARAMETERS_KEY = `${HEAD_KEY}.parameters`;
export const entryKey = (number: number): string => `${HEAD_KEY}.${number}`;
export const isEntryKey = (key: string): boolean => /^groovelog\.live\.\d+$/.test(key);

const text = v.string('text');
const beat = number(0, MAX_BEAT);
const [channel, seven] = [integer(0, 15), integer(0, 127)];
const listOf = <T extends v.GenericSchema>(item: T) => v.array(item, 'a list');
const objectOf = <const T extends v.ObjectEntries>(entries: T) => v.object(entries, 'an object');

const PARAMETERS = listOf(
  objectOf({
    name: text,
    type: oneOf('float', 'int', 'bool'),
    min: FINITE,
    max: FINITE,
    default: FINITE,
    value: FINITE,
    midi: v.optional(objectOf({ channel, controller: seven })),
    osc: v.optional(text),
  }),
);

const STATE = objectOf({
  /** Where the performance ends, but for its loops. */
  end: beat,
  /** Each that is running, with the beat of its last change and the rows that were written ahead from there. */
  loops: listOf(objectOf({ language: text, from: beat, rows: listOf(integer(1)) })),
  /** Notes that wait for a note-off, and so have no row yet. */
  held: listOf(objectOf({ at: beat, channel, pitch: seven, velocity: seven })),
  tracks: listOf(
    objectOf({
      channel,
      rail: integer(0),
      /** The beat of its first note. */
      entry: v.optional(beat),
      /** How many keys of controllers it has. */
      pages: integer(0),
      /** The last message for each setting that has changed. */
      settings: listOf(objectOf({ at: beat, bytes: listOf(integer(0, 255)) })),
    }),
  ),
});

const ENTRY = objectOf({
  /** A `take` only writes down what loops have played, and the parameters. */
  kind: oneOf('evaluation', 'reset', 'tempo', 'stop', 'take'),
  /** Of its event. */
  sequence: integer(1),
  at: beat,
  language: v.optional(text),
  /** Whether the language starts afresh with it. */
  reset: v.optional(v.literal(true, 'true')),
  step: v.optional(
    objectOf({ code: text, source: v.optional(text), tempo: TEMPO, parameters: PARAMETERS }),
  ),
  tempos: listOf(objectOf({ at: beat, bpm: TEMPO })),
  /** Where each part that it played ends. */
  parts: listOf(objectOf({ name: text, end: beat })),
  /** The other timelines' heads before it. */
  heads: objectOf({ mix: text, notes: text }),
  state: STATE,
});

export type State = v.InferOutput<typeof STATE>;
export type Entry = v.InferOutput<typeof ENTRY>;

export const parseEntry = (key: string, value: Json): Entry => parse(ENTRY, value, `key "${key}"`);

export const parseParameters = (value: Json = []) =>
  parse(PARAMETERS, value, `key "${PARAMETERS_KEY}"`);

/** The seed of the project's session, if it has had one. */
export function seedOf(head: Json | undefined): number | undefined {
  if (head === undefined) return undefined;
  const what = `key "${HEAD_KEY}"`;
  const { version } = parse(objectOf({ version: integer(1) }), head, what);
  if (version <= VERSION) return parse(objectOf({ seed: integer(0) }), head, what).seed;
  const message = `the project's live session has version ${version}, which needs a newer groovelog`;
  throw new GroovelogError('unsupported', message);
}
