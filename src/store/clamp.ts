import { GroovelogError } from '../errors.js';
import { number, parse } from '../validate.js';

const NUMBER = number(-Infinity, Infinity);

/** The nearest number to `value` from `min` to `max`. NaN, and a `min` above `max`, are refused. */
export function clamp(value: number, min: number, max: number): number {
  for (const [name, each] of Object.entries({ value, min, max }))
    parse(NUMBER, each, `clamp: ${name}`);
  if (min > max)
    throw new GroovelogError('invalid_argument', `clamp: min (${min}) is above max (${max})`);
  return Math.min(max, Math.max(min, value));
}
