import * as v from 'valibot';
import { GroovelogError } from '../errors.js';
import type { Microseconds } from '../time/units.js';
import { fields, flag, integer, list, parse, satisfying } from '../validate.js';
import {
  type Hit,
  Judge,
  type JudgeRule,
  type Miss,
  type RailInput,
  type TimedNote,
} from './judge.js';

/** A chart, and what a player did. Neither list need be in order. */
export interface Play {
  notes: readonly TimedNote[];
  inputs: readonly RailInput[];
  rule: JudgeRule;
}

/** Every note, and every end of a hold, is in just one of these. Both are in order of time. */
export interface Judgement {
  hits: Hit[];
  misses: Miss[];
}

/** 71 years either way, within which all sums are exact. */
const MAX_TIME = 2 ** 51;
const MAX_ITEMS = 10_000_000;

const time = satisfying<number>(
  'a whole number of microseconds',
  (t) => Number.isInteger(t) && Math.abs(t as number) <= MAX_TIME,
);
const rail = integer(-(2 ** 31), 2 ** 31 - 1);
// A game's own notes and events may carry more fields.
const PLAY = fields({
  notes: list(v.object({ rail, time, endTime: v.optional(time) }, 'an object'), 0, MAX_ITEMS),
  inputs: list(v.object({ rail, time, pressed: flag }, 'an object'), 0, MAX_ITEMS),
  rule: fields({ hitWindow: integer(0, MAX_TIME), missWindow: integer(0, MAX_TIME) }),
});
const HITS = list(v.object({ offset: time }, 'a hit'), 1, MAX_ITEMS);

/** Judges a whole play. It is pure: the same play always gives the same judgement. */
export function judgePlay(play: Play): Judgement {
  const { notes, inputs, rule } = parse(PLAY, play, 'the play');
  const backwards = notes.findIndex(({ time, endTime = time }) => endTime < time);
  if (backwards >= 0)
    throw new GroovelogError(
      'invalid_argument',
      `the play: notes[${backwards}] ends before its time`,
    );
  const misses: Miss[] = [];
  const judge = new Judge(notes, rule, (miss) => misses.push(miss));
  const hits = inputs.sort((a, b) => a.time - b.time).flatMap((input) => judge.take(input) ?? []);
  judge.advance(Infinity);
  return { hits, misses };
}

/** The median offset of some hits: how late this player, on this equipment, is. A few wild ones do not move it. */
export function medianOffset(hits: readonly Pick<Hit, 'offset'>[]): Microseconds {
  const offsets = Float64Array.from(parse(HITS, hits, 'the hits'), ({ offset }) => offset).sort();
  return Math.round((offsets[(offsets.length - 1) >> 1]! + offsets[offsets.length >> 1]!) / 2) + 0;
}
