// R7RS's numeric procedures, on LIPS's tower of integers, ratios, floats and complex numbers. LIPS's own
// library of them, in Scheme, takes most of a second to load and milliseconds for one call.
import { GroovelogError } from '../../../errors.js';
import { expected, toReal, whole } from './arguments.js';
import { MAX_BITS } from './limits.js';
import type { LipsNumber } from './lips-types.js';
import { lips, lipsGlobals } from './lips.js';
import { numberText } from './printer.js';
import { exact, float, isNumber, type Natives, nativesOf, Values } from './values.js';

type Operation = (...numbers: LipsNumber[]) => unknown;

const numberOf = (value: unknown) => (isNumber(value) ? value : expected('a number', value));
const isReal = (value: unknown): value is LipsNumber => isNumber(value) && !value.__im__;
const realOf = (value: unknown) => toReal(isReal(value) ? value : expected('a real number', value));
const isExactInteger = (value: unknown) => isNumber(value) && typeof value.__value__ === 'bigint';
const isInteger = (value: unknown) =>
  isExactInteger(value) || (isReal(value) && !isExact(value) && Number.isInteger(toReal(value)));
const integerOf = (value: unknown): bigint =>
  isInteger(value) ? BigInt(numberOf(value).__value__!) : expected('an integer', value);
const partsOf = (z: LipsNumber) => (z.__im__ ? [z.__re__!, z.__im__] : [z, exact(0)]);
const isExact = (z: LipsNumber): boolean =>
  z.__im__ ? partsOf(z).every(isExact) : z.__type__ !== 'float';
/** An integer that is as exact as the numbers that it came from. */
const like = (from: LipsNumber[], n: bigint) => (from.every(isExact) ? exact(n) : float(Number(n)));

function ofLips(name: string): (...numbers: LipsNumber[]) => LipsNumber {
  const procedure = lipsGlobals.get(name) as Operation;
  return (...numbers) => lips.box(procedure(...numbers)) as LipsNumber;
}
const [divide, sqrt, power] = [ofLips('/'), ofLips('sqrt'), ofLips('**')];
const complex = (re: LipsNumber, im: LipsNumber) =>
  im.__value__ === 0n ? re : new lips.LComplex({ re, im });

/** Two exact integers, the usual case, are spared LIPS's coercion. */
function arithmetic(name: string, quick: (a: bigint, b: bigint) => unknown): Operation {
  const general = ofLips(name);
  return (...numbers) => {
    const [a, b] = [numbers[0]?.__value__, numbers[1]?.__value__];
    const isUsual = numbers.length === 2 && typeof a === 'bigint' && typeof b === 'bigint';
    return isUsual ? quick(a, b) : general(...numbers);
  };
}

/** The numerator and the denominator. A finite float has them too. */
function ratioOf(x: LipsNumber): [bigint, bigint] {
  if (x.__num__) return [integerOf(x.__num__), integerOf(x.__denom__)];
  if (isExactInteger(x)) return [integerOf(x), 1n];
  let [scaled, scale] = [realOf(x), 1n];
  if (!Number.isFinite(scaled)) expected('a finite number', x);
  while (!Number.isInteger(scaled)) [scaled, scale] = [scaled * 2, scale * 2n];
  return [BigInt(scaled), scale];
}

const ratio = ([n, d]: [bigint, bigint]) => (d === 1n ? exact(n) : divide(exact(n), exact(d)));
const byParts = (convert: (x: LipsNumber) => LipsNumber) => (z: LipsNumber) =>
  z.__im__ ? complex(convert(z.__re__!), convert(z.__im__)) : convert(z);
const toExact = byParts((x) => ratio(ratioOf(x)));
const toInexact = byParts((x) => float(realOf(x)));

const truncated = (n: bigint, d: bigint) => n / d;
const floored = (n: bigint, d: bigint) => n / d - (n % d !== 0n && n < 0n !== d < 0n ? 1n : 0n);
const gcd = (a: bigint, b: bigint) => {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
};
const lcm = (a: bigint, b: bigint) => (a * b === 0n ? 0n : gcd(a * b, 0n) / gcd(a, b));

function toEven(n: bigint, d: bigint): bigint {
  const up = floored(2n * n + d, 2n * d);
  return d === 2n && up % 2n !== 0n ? up - 1n : up;
}

const rounding = (quotient: typeof floored) => (x: LipsNumber) =>
  isExact(x) || Number.isFinite(realOf(x)) ? like([x], quotient(...ratioOf(x))) : x;

function division(quotient: typeof floored, part?: 0 | 1): Operation {
  return (...numbers) => {
    const [n, d] = numbers.map(integerOf) as [bigint, bigint];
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

function expt(base: LipsNumber, exponent: LipsNumber): LipsNumber {
  if (isReal(base) && isExact(base) && isExactInteger(exponent)) {
    const bits = Math.max(...ratioOf(base).map((part) => gcd(part, 0n).toString(2).length - 1));
    if (bits * Math.abs(toReal(exponent)) > MAX_BITS)
      throw new GroovelogError('out_of_range', `the result is over the limit of ${MAX_BITS} bits`);
  }
  return power(base, exponent);
}

/** The fraction with the least denominator from `low` to `high`, by their continued fractions. */
function simplest([a, b]: [bigint, bigint], [c, d]: [bigint, bigint]): [bigint, bigint] {
  if (a <= 0n && c >= 0n) return [0n, 1n];
  const units = floored(a, b);
  if (c < 0n) return simplest([-c, d], [-a, b]).map((n, at) => (at ? n : -n)) as [bigint, bigint];
  if (units * b === a) return [units, 1n];
  if (units < c / d) return [units + 1n, 1n];
  const [n, m] = simplest([d, c - units * d], [b, a - units * b]);
  return [units * n + m, n];
}

function rationalize(x: LipsNumber, margin: LipsNumber): LipsNumber {
  const [[a, b], [c, d]] = [ratioOf(x), ratioOf(margin)];
  const reach = gcd(c, 0n) * b;
  const found = ratio(simplest([a * d - reach, b * d], [a * d + reach, b * d]));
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
  '+': [0, MANY, arithmetic('+', (a, b) => exact(a + b))],
  '-': [1, MANY, arithmetic('-', (a, b) => exact(a - b))],
  '*': [0, MANY, arithmetic('*', (a, b) => exact(a * b))],
  '/': [1, MANY, divide],
  '=': [1, MANY, arithmetic('==', (a, b) => a === b)],
  '<': [1, MANY, arithmetic('<', (a, b) => a < b)],
  '>': [1, MANY, arithmetic('>', (a, b) => a > b)],
  '<=': [1, MANY, arithmetic('<=', (a, b) => a <= b)],
  '>=': [1, MANY, arithmetic('>=', (a, b) => a >= b)],
  min: [1, MANY, ofLips('min')],
  max: [1, MANY, ofLips('max')],
  abs: [1, 1, ofLips('abs')],
  sqrt: [1, 1, sqrt],
  square: [1, 1, (z) => ofLips('*')(z, z)],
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
  magnitude: [1, 1, (z) => (z.__im__ ? float(Math.hypot(...doublesOf(z))) : ofLips('abs')(z))],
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
