// Arithmetic. A result is a float if either operand is.
import { expect, INTEGER, needs, NUMBER, NUMERIC, ranged, Refusal, STRING } from '../kinds.js';
import type { Words } from '../machine.js';
import { Char, Float, numberOf, type Value } from '../values.js';
import { binary, unary, wordsFrom } from './define.js';

const CODE = ranged('a character code', 0, 0xffff, INTEGER);

function integer(result: number): number {
  // Adding 0 turns -0 into 0.
  if (Number.isSafeInteger(result)) return result + 0;
  throw new Refusal('out_of_range', `gives an integer beyond ±${Number.MAX_SAFE_INTEGER}`);
}

function float(result: number): Float {
  if (Number.isFinite(result)) return new Float(result);
  throw new Refusal('out_of_range', 'has no finite result');
}

function divisor(value: number): number {
  if (value === 0) throw new Refusal('invalid_argument', 'cannot divide by zero');
  return value;
}

/** The result in the type of its first operand, so that `'a succ` is a character. */
function typed(result: number, a: Value, b: Value = a): Value {
  if (a instanceof Float || b instanceof Float) return float(result);
  const whole = integer(Math.trunc(result));
  return a instanceof Char ? new Char(expect(CODE, whole)) : whole;
}

const OF_TWO: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / divisor(b),
  rem: (a, b) => a % divisor(b),
  max: Math.max,
  min: Math.min,
};
const OF_ONE: Record<string, (a: number) => number> = {
  succ: (a) => a + 1,
  pred: (a) => a - 1,
  neg: (a) => -a,
  abs: Math.abs,
  sign: Math.sign,
};
const { floor, ceil, round, trunc, sqrt, exp, log, log10, pow } = Math;
const { sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh } = Math;

export const NUMBER_WORDS: Words = {
  ...wordsFrom(OF_TWO, (apply) =>
    binary(NUMERIC, NUMERIC, (a, b) => typed(apply(numberOf(a)!, numberOf(b)!), a, b)),
  ),
  ...wordsFrom(OF_ONE, (apply) => unary(NUMERIC, (a) => typed(apply(numberOf(a)!), a))),
  ...wordsFrom({ floor, ceil, round, trunc }, (apply) => unary(NUMBER, (a) => integer(apply(a)))),
  ...wordsFrom(
    { sqrt, exp, log, log10, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh },
    (apply) => unary(NUMBER, (a) => float(apply(a))),
  ),
  ...wordsFrom({ pow, atan2 }, (apply) => binary(NUMBER, NUMBER, (a, b) => float(apply(a, b)))),
  div(m) {
    const [a, b] = m.takeAll(INTEGER, INTEGER);
    m.push(integer(trunc(a / divisor(b))), integer(a % b));
  },
  even: unary(INTEGER, (a) => a % 2 === 0),
  odd: unary(INTEGER, (a) => a % 2 !== 0),
  maxint: (m) => m.push(Number.MAX_SAFE_INTEGER),
  ord: unary(INTEGER, (code) => code),
  chr: unary(CODE, (code) => new Char(code)),
  strtod: unary(STRING, (text) => {
    if (text.trim() === '' || Number.isNaN(Number(text))) throw needs('the text of a number', text);
    return float(Number(text));
  }),
};
