import * as v from 'valibot';
import { fields, flag, integer, list, satisfying } from '../validate.js';

/** 71 years either way, within which all sums are exact. */
const MAX_TIME = 2 ** 51;
export const MAX_ITEMS = 10_000_000;

export const time = satisfying<number>(
  'a whole number of microseconds',
  (t) => Number.isInteger(t) && Math.abs(t as number) <= MAX_TIME,
);
export const rail = integer(-(2 ** 31), 2 ** 31 - 1);

// A game's own notes and events may carry more fields.
const NOTE = v.pipe(
  v.object({ rail, time, endTime: v.optional(time) }, 'an object'),
  v.rawCheck(({ dataset, addIssue }) => {
    if (dataset.typed && (dataset.value.endTime ?? Infinity) < dataset.value.time) {
      addIssue({ message: 'it ends before its time' });
    }
  }),
);
export const NOTES = list(NOTE, 0, MAX_ITEMS);
export const INPUTS = list(v.object({ rail, time, pressed: flag }, 'an object'), 0, MAX_ITEMS);
export const RULE = fields({ hitWindow: integer(0, MAX_TIME), missWindow: integer(0, MAX_TIME) });
