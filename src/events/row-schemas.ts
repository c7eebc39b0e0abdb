// The ranges here are the product's stated limits: docs/mix.md lists them. A range may be widened
// later, but never narrowed, because stored projects rely on it.
import * as v from 'valibot';
import { MAX_BEAT, snapBeat } from '../time/beat.js';
import { MAX_BPM, MIN_BPM } from '../time/bpm.js';
import { SAMPLE_RATE } from '../time/units.js';
import {
  fields,
  flag,
  integer,
  list,
  number,
  oneOf,
  parse,
  type Schema,
  text,
} from '../validate.js';
import { GroovelogError } from '../errors.js';
import type { Curve, MixRow, MixRowOf, NoteRow, TempoRow } from './rows.js';

const MAX_INT32 = 2 ** 31 - 1;
const MAX_CURVE_POINTS = 10_000;

/** The longest mix or music: 24 hours. */
export const MAX_FRAMES = 24 * 3600 * SAMPLE_RATE;

export const title = text(1, 1000);
export const composer = text(0, 1000);
export const message = text(0, 100_000);
export const tagName = text(1, 1000);
export const authorField = text(0, 1000);
export const bpm = number(MIN_BPM, MAX_BPM);
export const frame = integer(0, MAX_FRAMES);

export const position = v.pipe(number(0, MAX_BEAT), v.transform(snapBeat));
const share = number(0, 1);
const hertz = number(1, 24_000);
const speed = number(-16, 16);
const mode = oneOf('highpass', 'lowpass');

function curve(value: Schema<number>): Schema<Curve> {
  const shaped = fields({
    shape: oneOf('linear', 'cosine', 'cubic'),
    points: list(value, 1, MAX_CURVE_POINTS),
  });
  return v.lazy((input): Schema<Curve> => (typeof input === 'object' && input ? shaped : value));
}

/** A row read from a timeline can be added again as it is: its `id` is accepted and dropped. */
const row = { id: v.optional(v.unknown()) };
const onDeck = { at: position, deck: integer(0, MAX_INT32) };
const span = { ...onDeck, until: v.optional(position) };
const cyclic = { ...span, wet: curve(share), bpm: v.optional(number(1, 60_000)) };

function mixRow<const Type extends string, const T extends v.ObjectEntries>(type: Type, rest: T) {
  return fields({ ...row, type: v.literal(type), ...rest });
}

const MIX_ROWS: { [Type in MixRow['type']]: Schema<MixRowOf<Type>> } = {
  tempo: mixRow('tempo', { at: position, bpm }),
  load: mixRow('load', {
    ...onDeck,
    title,
    composer: v.optional(composer),
    keylock: v.optional(flag),
  }),
  unload: mixRow('unload', onDeck),
  pause: mixRow('pause', onDeck),
  cue: mixRow('cue', { ...onDeck, frame }),
  volume: mixRow('volume', {
    ...span,
    gain: curve(number(0, 100)),
    stage: v.optional(oneOf('trim', 'fader')),
  }),
  filter: mixRow('filter', { ...span, mode, hz: curve(hertz) }),
  eq: mixRow('eq', { ...span, band: oneOf('high', 'mid', 'low'), db: curve(number(-120, 48)) }),
  distortion: mixRow('distortion', { ...span, drive: curve(share) }),
  compressor: mixRow('compressor', {
    ...span,
    strength: share,
    thresholdDb: number(-120, 24),
    kneeDb: number(0, 60),
    attackMs: number(0, 10_000),
    releaseMs: number(0, 60_000),
  }),
  echo: mixRow('echo', { ...cyclic, feedback: share }),
  lfoFilter: mixRow('lfoFilter', { ...cyclic, mode, centerHz: hertz, depthHz: number(0, 24_000) }),
  flanger: mixRow('flanger', cyclic),
  phaser: mixRow('phaser', cyclic),
  trance: mixRow('trance', { ...cyclic, duty: share }),
  panner: mixRow('panner', { ...cyclic, depth: share }),
  roll: mixRow('roll', cyclic),
  robot: mixRow('robot', { ...span, wet: curve(share), hz: number(0, 24_000) }),
  spin: mixRow('spin', { ...span, speed }),
  pitch: mixRow('pitch', { ...span, ratio: number(1 / 16, 16) }),
  reverse: mixRow('reverse', { ...span, speed: v.optional(number(1 / 16, 16)) }),
  scratch: mixRow('scratch', { ...span, frame, speed }),
};

const MIX_TYPES = new Map<unknown, Schema<MixRow>>(Object.entries(MIX_ROWS));
/** Refuses every input that it is given, with the reason why no type's schema applies. */
const NO_MIX_TYPE = v.object({ type: oneOf(...Object.keys(MIX_ROWS)) }, 'an object');
const typeOf = (input: unknown) => (input as { type?: unknown } | null | undefined)?.type;

const rail = integer(-MAX_INT32, MAX_INT32);
const note = {
  ...row,
  type: text(1, 1000),
  at: position,
  rail,
  until: v.optional(position),
  detail: v.optional(integer(0, 65_535)),
  args: v.optional(list(text(0, 10_000), 0, 3)),
  pitch: v.optional(integer(0, 127)),
  velocity: v.optional(integer(0, 127)),
};
const NOTE_ROW: Schema<NoteRow> = fields(note);
const BPM_NOTE_ROW: Schema<NoteRow> = fields({
  ...note,
  rail: v.optional(rail, 0),
  args: v.pipe(
    list(text(0, 10_000), 1, 3),
    v.rawCheck(({ dataset, addIssue }) => {
      const tempo = dataset.typed ? Number(dataset.value[0]) : 1;
      if (!(tempo > 0 && tempo < Infinity)) {
        addIssue({ message: 'the first must be a positive tempo, such as "128"' });
      }
    }),
  ),
});
const TEMPO_ROW: Schema<TempoRow> = fields({ ...row, at: position, bpm });

/** How one kind of timeline checks its rows. */
export interface RowKind<T> {
  /** What messages call such a row. */
  readonly noun: string;
  /** Every field that such a row can have. */
  readonly fields: ReadonlySet<string>;
  /** A checked copy in canonical form, whose `id` is 0 until the row is given one. */
  parse(input: unknown, what?: string): T & { id: number };
}

function rowKind<T extends { at: number }>(
  noun: string,
  schemas: Schema<T>[],
  schemaFor: (input: unknown) => Schema<T>,
): RowKind<T> {
  const entries = schemas.map((schema) => (schema as unknown as { entries: object }).entries);
  return {
    noun,
    fields: new Set(entries.flatMap((entry) => Object.keys(entry))),
    parse(input, what = noun) {
      const checked: T & { until?: number } = parse(schemaFor(input), input, what);
      if (checked.until !== undefined && checked.until < checked.at) {
        const message = `${what}: until (${checked.until}) is before at (${checked.at})`;
        throw new GroovelogError('invalid_argument', message);
      }
      const result: Record<string, unknown> = { id: 0 };
      for (const key in checked) {
        const value = checked[key as keyof T];
        if (value !== undefined && key !== 'id') result[key] = withoutNegativeZero(value);
      }
      return result as T & { id: number };
    },
  };
}

/** The log stores −0 as 0, and a row must be the same before and after reopening. */
function withoutNegativeZero(value: unknown): unknown {
  if (typeof value !== 'object') return value === 0 ? 0 : value;
  const shaped = value as Exclude<Curve, number>;
  return 'points' in shaped
    ? { ...shaped, points: shaped.points.map((point) => point + 0) }
    : value;
}

export const mixRows = rowKind<MixRow>(
  'mix row',
  [...MIX_TYPES.values()],
  (input) => MIX_TYPES.get(typeOf(input)) ?? (NO_MIX_TYPE as Schema<unknown> as Schema<never>),
);
export const noteRows = rowKind('note row', [NOTE_ROW], (input) =>
  typeOf(input) === 'BPM' ? BPM_NOTE_ROW : NOTE_ROW,
);
export const tempoRows = rowKind('tempo row', [TEMPO_ROW], () => TEMPO_ROW);
