// R7RS's numeric procedures. LIPS's library of them takes most of a second to load, and milliseconds a call.
import { expected, toReal, whole } from './arguments.js';
import { abs, add, areEqual, divide, expt, fromRatio, gcd, holds, isExact } from './arithmetic.js';
import { isExactInteger, isReal, multiply, ofLips, type Operation, ordered } from './arithmetic.js';
import { partsOf, type Ratio, ratioOf, realOf, subtract } from './arithmetic.js';
import type { LipsNumber } from './lips-types.js';
import { lips } from './lips.js';
import { numberText } from './printer.js';
import { exact, float, isNumber, type Natives, nativesOf, Values } from './values.js';

const numberOf = (value: unknown) => (isNumber(value) ? value : expected('a number', value));
const isInteger = (value: unknown) =>
  isExactInteger(value) || (isReal(value) && !isExact(value) && Number.isInteger(toReal(value)));
const integerOf = (value: unknown): bigint =>
  isInteger(value) ? BigInt(numberOf(value).__value__!) : expected('an integer', value);
/** An integer that is as exact as the numbers that it came from. */
const like = (from: LipsNumber[], n: bigint) => (from.every(isExact) ? exact(n) : float(Number(n)));
const complex = (re: LipsNumber, im: LipsNumber) =>
  im.__value__ === 0n ? re : new lips.LComplex({ re, im });
const byParts = (convert: (x: LipsNumber) => LipsNumber) => (z: LipsNumber) =>
  z.__im__ ? complex(convert(z.__re__!), convert(z.__im__)) : convert(z);
const toExact = byParts((x) => fromRatio(ratioOf(x)));
const toInexact = byParts((x) => float(realOf(x)));

const truncated = (n: bigint, d: bigint) => n / d;
const floored = (n: bigint, d: bigint) => n / d - (n % d !== 0n && n < 0n !== d < 0n ? 1n : 0n);
const lcm = (a: bigint, b: bigint) => (a * b === 0n ? 0n : abs(a * b) / gcd(a, b));

function toEven(n: bigint, d: bigint): bigint {
  const up = floored(2n * n + d, 2n * d);
  return d === 2n && up % 2n !== 0n ? up - 1n : up;
}

const rounding = (quotient: typeof floored) => (x: LipsNumber) =>
  isExact(x) || Number.isFinite(realOf(x)) ? like([x], quotient(...ratioOf(x))) : x;

function division(quotient: typeof floored, part?: 0 | 1): Operation {
  return (...numbers) => {
    const [n, d] = numbers.map(integerOf) as [bigint, bigint];
    if (d === 0n) throw new Error('division by zero');
    const q = quotient(n, d);
    const both = [like(numbers, q), like(numbers, n - q * d)];
    return part === undefined ? new Values(both) : both[part];
  };
}

function integerSqrt(number: LipsNumber): Values {
  const n = integerOf(number);
  if (n < 0n) expected('an integer of 0 or more', number);
  let root = 1n << BigInt(2 * n.toString(16).length);
  while (root * root > n) root = (root + n / root) / 2n;
  return new Values([exact(root), exact(n - root * root)]);
}

const absolute = (x: LipsNumber) => (realOf(x) < 0 ? subtract(x) : x);

function extreme(sign: 1 | -1): Operation {
  const isBeyond = (x: number | bigint, y: number | bigint) => (sign > 0 ? x > y : x < y);
  return (...all) => {
    const found = all.reduce((best, x) => (holds(isBeyond, x, best) ? x : best));
    return all.every(isExact) ? found : toInexact(found);
  };
}

/** The fraction with the least denominator from `low` to `high`, by their continued fractions. */
function simplest([a, b]: Ratio, [c, d]: Ratio): Ratio {
  if (a <= 0n && c >= 0n) return [0n, 1n];
  const units = floored(a, b);
  if (c < 0n) return simplest([-c, d], [-a, b]).map((n, at) => (at ? n : -n)) as Ratio;
  if (units * b === a) return [units, 1n];
  if (units < c / d) return [units + 1n, 1n];
  const [n, m] = simplest([d, c - units * d], [b, a - units * b]);
  return [units * n + m, n];
}

function rationalize(x: LipsNumber, margin: LipsNumber): LipsNumber {
  const [[a, b], [c, d]] = [ratioOf(x), ratioOf(margin)];
  const reach = abs(c) * b;
  const found = fromRatio(simplest([a * d - reach, b * d], [a * d + reach, b * d]));
  return isExact(x) && isExact(margin) ? found : toInexact(found);
}

function toText(z: LipsNumber, radix: LipsNumber = exact(10)): string {
  const base = whole(radix, 'a radix', 2, 36);
  return base === 10 ? numberText(z) : z.toString(base);
}

const inexactly = (f: (...reals: number[]) => number): Operation => {
  return (...numbers) => float(f(...numbers.map(realOf)));
};
const log = (x: number, base = Math.E) => Math.log(x) / Math.log(base);
const atan = (y: number, x = 1) => Math.atan2(y, x);
const doublesOf = (z: LipsNumber) => partsOf(z).map(toReal) as [number, number];
const polar = (size: number, angle: number) =>
  complex(float(size * Math.cos(angle)), angle === 0 ? exact(0) : float(size * Math.sin(angle)));
const MANY = Infinity;

const OPERATIONS: Record<string, [least: number, most: number, operation: Operation]> = {
  '+': [0, MANY, add],
  '-': [1, MANY, subtract],
  '*': [0, MANY, multiply],
  '/': [1, MANY, divide],
  '=': [1, MANY, areEqual],
  '<': [1, MANY, ordered((x, y) => x < y)],
  '>': [1, MANY, ordered((x, y) => x > y)],
  '<=': [1, MANY, ordered((x, y) => x <= y)],
  '>=': [1, MANY, ordered((x, y) => x >= y)],
  min: [1, MANY, extreme(-1)],
  max: [1, MANY, extreme(1)],
  abs: [1, 1, absolute],
  sqrt: [1, 1, ofLips('sqrt')],
  square: [1, 1, (z) => multiply(z, z)],
  expt: [2, 2, expt],
  'exact-integer-sqrt': [1, 1, integerSqrt],
  gcd: [0, MANY, (...all) => like(all, all.map(integerOf).reduce(gcd, 0n))],
  lcm: [0, MANY, (...all) => like(all, all.map(integerOf).reduce(lcm, 1n))],
  floor: [1, 1, rounding(floored)],
  ceiling: [1, 1, rounding((n, d) => -floored(-n, d))],
  truncate: [1, 1, rounding(truncated)],
  round: [1, 1, rounding(toEven)],
  'floor/': [2, 2, division(floored)],
  'floor-quotient': [2, 2, division(floored, 0)],
  'floor-remainder': [2, 2, division(floored, 1)],
  modulo: [2, 2, division(floored, 1)],
  'truncate/': [2, 2, division(truncated)],
  'truncate-quotient': [2, 2, division(truncated, 0)],
  'truncate-remainder': [2, 2, division(truncated, 1)],
  quotient: [2, 2, division(truncated, 0)],
  remainder: [2, 2, division(truncated, 1)],
  numerator: [1, 1, (x) => like([x], ratioOf(x)[0])],
  denominator: [1, 1, (x) => like([x], ratioOf(x)[1])],
  rationalize: [2, 2, rationalize],
  exact: [1, 1, toExact],
  inexact: [1, 1, toInexact],
  'inexact->exact': [1, 1, toExact],
  'exact->inexact': [1, 1, toInexact],
  'number->string': [1, 2, toText],
  exp: [1, 1, inexactly(Math.exp)],
  log: [1, 2, inexactly(log)],
  sin: [1, 1, inexactly(Math.sin)],
  cos: [1, 1, inexactly(Math.cos)],
  tan: [1, 1, inexactly(Math.tan)],
  asin: [1, 1, inexactly(Math.asin)],
  acos: [1, 1, inexactly(Math.acos)],
  atan: [1, 2, inexactly(atan)],
  'make-rectangular': [2, 2, complex],
  'make-polar': [2, 2, (size, angle) => polar(realOf(size), realOf(angle))],
  'real-part': [1, 1, (z) => partsOf(z)[0]],
  'imag-part': [1, 1, (z) => partsOf(z)[1]],
  magnitude: [1, 1, (z) => (z.__im__ ? float(Math.hypot(...doublesOf(z))) : absolute(z))],
  angle: [1, 1, (z) => float(atan(doublesOf(z)[1], doublesOf(z)[0]))],
  'exact?': [1, 1, isExact],
  'inexact?': [1, 1, (z) => !isExact(z)],
  'zero?': [1, 1, (z) => doublesOf(z).every((x) => x === 0)],
  'positive?': [1, 1, (x) => realOf(x) > 0],
  'negative?': [1, 1, (x) => realOf(x) < 0],
  'odd?': [1, 1, (n) => integerOf(n) % 2n !== 0n],
  'even?': [1, 1, (n) => integerOf(n) % 2n === 0n],
  'nan?': [1, 1, (z) => doublesOf(z).some(Number.isNaN)],
  'finite?': [1, 1, (z) => isExact(z) || doublesOf(z).every(Number.isFinite)],
  'infinite?': [1, 1, (z) => !isExact(z) && doublesOf(z).some((x) => Math.abs(x) === Infinity)],
};

const checked: Natives = {};
for (const [name, [least, most, operation]] of Object.entries(OPERATIONS))
  checked[name] = [least, most, (args) => operation(...args.map(numberOf))];

export const NUMBERS = nativesOf({
  ...checked,
  'number?': [1, 1, ([value]) => isNumber(value)],
  'complex?': [1, 1, ([value]) => isNumber(value)],
  'real?': [1, 1, ([value]) => isReal(value)],
  'rational?': [1, 1, ([x]) => isReal(x) && (isExact(x) || Number.isFinite(toReal(x)))],
  'integer?': [1, 1, ([value]) => isInteger(value)],
  'exact-integer?': [1, 1, ([value]) => isExactInteger(value)],
});
