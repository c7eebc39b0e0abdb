import * as v from 'valibot';
import { mixRows } from '../../events/row-schemas.js';
import type { Curve, MixRowOf } from '../../events/rows.js';
import { number, oneOf, parse } from '../../validate.js';

const TYPES = [
  'compressor',
  'distortion',
  'echo',
  'eq',
  'filter',
  'flanger',
  'lfoFilter',
  'panner',
  'phaser',
  'robot',
  'roll',
  'trance',
] as const;

type Live<Row> = {
  [Field in Exclude<keyof Row, 'at' | 'deck' | 'until' | 'bpm'>]: Row[Field] extends Curve
    ? number
    : Row[Field];
} & ('bpm' extends keyof Row ? { bpm?: number } : unknown);

/** A live effect's type and fields: those of its mix row, with a plain number for each curve. */
export type EffectSettings = {
  [Type in (typeof TYPES)[number]]: Live<MixRowOf<Type>>;
}[(typeof TYPES)[number]];

/** An echo or a roll keeps its longest cycle in memory: 8 seconds. */
export const MIN_LIVE_BPM = 7.5;

const absent = v.optional(v.never('left out of a live effect'));
const plain = v.optional(v.number('a number'));
const LIVE = v.looseObject(
  {
    type: oneOf(...TYPES),
    bpm: v.optional(number(MIN_LIVE_BPM, 60_000)),
    at: absent,
    deck: absent,
    until: absent,
    wet: plain,
    hz: plain,
    db: plain,
    drive: plain,
  },
  'an object',
);

export function parseEffect(input: unknown): EffectSettings {
  const live = parse(LIVE, input, 'the effect');
  const row = mixRows.parse({ ...live, at: 0, deck: 0 }, 'the effect');
  const { id: _id, at: _at, deck: _deck, ...settings } = row as typeof row & { deck: number };
  return settings as EffectSettings;
}
