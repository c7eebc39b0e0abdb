import * as v from 'valibot';
import type { Microseconds } from '../time/units.js';
import { fields, list, parse } from '../validate.js';
import {
  type Hit,
  Judge,
  type JudgeRule,
  type Miss,
  type RailInput,
  type TimedNote,
} from './judge.js';
import { INPUTS, MAX_ITEMS, NOTES, RULE, time } from './play-schemas.js';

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

const PLAY = fields({ notes: NOTES, inputs: INPUTS, rule: RULE });
const HITS = list(v.object({ offset: time }, 'a hit'), 1, MAX_ITEMS);

/** Judges a whole play. It is pure: the same play always gives the same judgement. */
export function judgePlay(play: Play): Judgement {
  const { notes, inputs, rule } = parse(PLAY, play, 'the play');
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
