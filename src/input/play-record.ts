import * as v from 'valibot';
import { GroovelogError } from '../errors.js';
import type { Microseconds } from '../time/units.js';
import { fields, integer, list, parse } from '../validate.js';
import type { Judgement } from './judge-play.js';
import { Judge, type JudgeRule, type Miss, type RailInput, type TimedNote } from './judge.js';
import { INPUTS, NOTES, RULE, time } from './play-schemas.js';

/** An interface is not JSON to the compiler, but the same fields as a type are. */
type Plain<T> = { [Field in keyof T]: T[Field] };

/** A play as plain JSON, which `editor.kv` can hold. It has its own notes, so later edits do not change it. */
export type PlayRecord = {
  version: 1;
  rule: Plain<JudgeRule>;
  notes: Plain<TimedNote>[];
  /** The stretches between seeks. Each has its inputs as they came, with their rails' offsets taken off. */
  passes: { from: Microseconds; to: Microseconds; inputs: Plain<RailInput>[] }[];
};

const MAX_PASSES = 1_000_000;

const VERSIONED = v.object({ version: integer(1) }, 'a play, as `judge.record` gives');
const RECORD = fields({
  version: v.literal(1),
  rule: RULE,
  notes: NOTES,
  passes: list(fields({ from: time, to: time, inputs: INPUTS }), 0, MAX_PASSES),
});

/** Gives the judgements that the live judge gave, in the same order. It is pure. */
export function replayPlay(record: unknown): Judgement {
  const { version } = parse(VERSIONED, record, 'the record');
  if (version > 1) {
    const message = `the record is of version ${version}, which needs a newer groovelog`;
    throw new GroovelogError('unsupported', message);
  }
  const { rule, notes, passes } = parse(RECORD, record, 'the record');
  const misses: Miss[] = [];
  const judge = new Judge(notes, rule, (miss) => misses.push(miss));
  const hits = passes.flatMap(({ from, to, inputs }) => {
    judge.seek(from);
    const taken = inputs.flatMap((input) => judge.take(input) ?? []);
    judge.advance(to);
    return taken;
  });
  return { hits, misses };
}
