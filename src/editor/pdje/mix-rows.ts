// Mix rows to and from PDJE's, by one table that serves both ways.
import * as v from 'valibot';
import { GroovelogError } from '../../errors.js';
import { mixRows } from '../../events/row-schemas.js';
import type { Curve, MixRow } from '../../events/rows.js';
import { curveFunction } from '../../mix/curve.js';
import { integer, parse } from '../../validate.js';
import {
  ARGUMENTS,
  decodeName,
  encodeName,
  END,
  endOf,
  numberIn,
  START,
  startOf,
  toEnd,
  toStart,
  type Warn,
} from './layout.js';

interface Form {
  readonly type: number;
  /** A fixed `details`, or the field that it stands for. Left out, it is 0 and means nothing. */
  readonly details?: number | readonly [field: string, codes: Record<string, number>];
  /** The field that `first` and `second` hold as a curve. */
  readonly curve?: string;
  /** For each remaining argument, the fields that it holds between commas. */
  readonly args?: readonly string[];
  readonly hasNoEnd?: true;
}

const MODE = ['mode', { highpass: 0, lowpass: 2 }] as const;
const wet = (type: number, third: string): Form => ({ type, curve: 'wet', args: [third] });

const FORMS: Record<MixRow['type'], Form> = {
  filter: { type: 0, details: MODE, curve: 'hz' },
  eq: { type: 1, details: ['band', { high: 0, mid: 1, low: 2 }], curve: 'db' },
  distortion: { type: 2, curve: 'drive' },
  pause: { type: 3, details: 3, hasNoEnd: true },
  cue: { type: 3, details: 4, args: ['frame'], hasNoEnd: true },
  volume: { type: 4, details: ['stage', { trim: 5, fader: 6 }], curve: 'gain' },
  load: { type: 5, args: ['title', 'composer', 'bpm'], hasNoEnd: true },
  unload: { type: 6, hasNoEnd: true },
  tempo: { type: 7, details: 7, args: ['bpm'], hasNoEnd: true },
  echo: wet(8, 'bpm,feedback'),
  lfoFilter: { ...wet(9, 'bpm,centerHz,depthHz'), details: MODE },
  flanger: wet(10, 'bpm'),
  phaser: wet(11, 'bpm'),
  trance: wet(12, 'bpm,duty'),
  panner: wet(13, 'bpm,depth'),
  spin: { type: 14, details: 8, args: ['speed'] },
  pitch: { type: 14, details: 9, args: ['ratio'] },
  reverse: { type: 14, details: 10, args: ['speed'] },
  scratch: { type: 14, details: 11, args: ['frame', 'speed'] },
  roll: wet(15, 'bpm'),
  compressor: { type: 16, args: ['strength', 'thresholdDb,kneeDb', 'attackMs,releaseMs'] },
  robot: wet(17, 'hz'),
};

const SHAPES = ['linear', 'cosine', 'cubic'] as const;
const FLAT = 3;
/** They sit at 0, ⅛ … ⅞ of the span, and the last is held: so nine points here express them. */
const POINTS = 8;

const ROW = v.object(
  {
    type: integer(0),
    details: v.optional(integer(0), 0),
    id: v.optional(integer(-1), 0),
    ...ARGUMENTS,
    ...START,
    ...END,
  },
  'an object',
);

const invalid = (message: string) => new GroovelogError('invalid_argument', message);

/** `musicBpm` is the tempo that a load row gives for its music, which here is the music's own. */
export function mixRowFromPdje(input: unknown): { row: MixRow; musicBpm?: number } {
  const source = parse(ROW, input, 'the row');
  const ofType = Object.entries(FORMS).filter(([, { type }]) => type === source.type);
  const [type, form] =
    ofType.find(([, { details }]) => ofType.length === 1 || details === source.details) ?? [];
  const row: Record<string, unknown> = { type, at: startOf(source) };
  if (typeof form?.details === 'object') {
    const [field, codes] = form.details;
    row[field] = Object.keys(codes).find((name) => codes[name] === source.details);
  }
  if (!form || Object.values(row).includes(undefined)) {
    throw invalid(
      `type ${source.type} with details ${source.details} is not a row that PDJE defines`,
    );
  }
  if (type !== 'tempo') row.deck = source.id;
  if (!form.hasNoEnd) row.until = endOf(source);

  const args = [source.first, source.second, source.third];
  if (type === 'load') {
    const names = { title: decodeName(source.first), composer: decodeName(source.second) };
    return {
      row: mixRows.parse({ ...row, ...names }),
      musicBpm: Number(source.third) || undefined,
    };
  }
  if (form.curve) row[form.curve] = curveFromPdje(args.shift()!, args.shift()!);
  for (const [i, fields] of (form.args ?? []).entries()) {
    const values = args[i]!.split(',');
    for (const [k, field] of fields.split(',').entries())
      row[field] = numberIn(values[k] ?? '', field);
  }
  return { row: mixRows.parse(row, `the ${type} row`) };
}

/** `bpm` is the tempo to write where the row has none of its own. */
export function mixRowToPdje(row: MixRow, bpm: number, warn: Warn): object {
  const { type, details = 0, curve, args = [] } = FORMS[row.type];
  const values: Record<string, unknown> = { bpm, stage: 'fader', speed: 1, composer: '', ...row };
  if (values.keylock === false) warn('PDJE has no keylock setting, so it was left out');
  const write = (field: string) =>
    typeof values[field] === 'string' ? encodeName(values[field]) : String(values[field]);
  const [first = '', second = '', third = ''] = [
    ...(curve ? curveToPdje(values[curve] as Curve, warn) : []),
    ...args.map((fields) => fields.split(',').map(write).join()),
  ];
  return {
    type,
    details: typeof details === 'number' ? details : details[1][values[details[0]] as string],
    id: values.deck ?? 0,
    first,
    second,
    third,
    ...toStart(row.at, warn),
    ...toEnd(values.until as number | undefined, warn),
  };
}

function curveFromPdje(kind: string, list: string): Curve {
  const code = numberIn(kind, "the curve's kind");
  const values = list
    .replace(/,\s*$/, '')
    .split(',')
    .map((text) => numberIn(text, "a curve's value"));
  if (code === FLAT) return values[0]!;
  const shape = SHAPES[code];
  if (!shape) throw invalid(`the curve's kind must be 0, 1, 2 or 3, not ${code}`);
  if (values.length !== POINTS)
    throw invalid(`the curve has ${values.length} values, not ${POINTS}`);
  return { shape, points: [...values, values.at(-1)!] };
}

function curveToPdje(curve: Curve, warn: Warn): [kind: string, list: string] {
  if (typeof curve === 'number') return [String(FLAT), String(curve)];
  const { shape, points } = curve;
  const isExact =
    points.length === POINTS + 1
      ? points[POINTS] === points[POINTS - 1]
      : new Set(points).size === 1;
  if (!isExact) warn(`its curve was fitted to PDJE's ${POINTS} points`);
  // The held value is the curve's last, so that a fade still arrives.
  const valueAt = curveFunction(curve);
  const values = Array.from({ length: POINTS }, (_, i) => valueAt(i < POINTS - 1 ? i / POINTS : 1));
  return [String(SHAPES.indexOf(shape)), values.join()];
}
