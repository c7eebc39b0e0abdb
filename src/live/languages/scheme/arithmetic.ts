// Exactness, and the arithmetic of real numbers. LIPS's loses a float's inexactness in places, and leaves
// signs in denominators; it is used for complex numbers.
import { GroovelogError } from '../../../errors.js';
import { expected, toReal } from './arguments.js';
import { MAX_BITS } from './limits.js';
import type { LipsNumber } from './lips-types.js';
import { lips, lipsGlobals } from './lips.js';
import { exact, float, isNumber } from './values.js';

export type Operation = (...numbers: LipsNumber[]) => unknown;
/** A numerator, and a denominator above 0. */
export type Ratio = [bigint, bigint];

export const isReal = (value: unknown): value is LipsNumber => isNumber(value) && !value.__im__;
export const realOf = (x: unknown) => toReal(isReal(x) ? x : expected('a real number', x));
export const partsOf = (z: LipsNumber) => (z.__im__ ? [z.__re__!, z.__im__] : [z, exact(0)]);
export const isExact = (z: LipsNumber): boolean =>
  z.__im__ ? partsOf(z).every(isExact) : z.__type__ !== 'float';
export const isExactInteger = (x: unknown) => isNumber(x) && typeof x.__value__ === 'bigint';
export const abs = (n: bigint) => (n < 0n ? -n : n);

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return abs(a);
}

export function ofLips(name: string): (...numbers: LipsNumber[]) => LipsNumber {
  const procedure = lipsGlobals.get(name) as Operation;
  return (...numbers) => lips.box(procedure(...numbers)) as LipsNumber;
}

const signed = ([n, d]: Ratio): Ratio => (d < 0n ? [-n, -d] : [n, d]);

/** A finite float has one too. */
export function ratioOf(x: LipsNumber): Ratio {
  if (typeof x.__value__ === 'bigint') return [x.__value__, 1n];
  if (x.__num__) return signed([BigInt(x.__num__.__value__!), BigInt(x.__denom__!.__value__!)]);
  let [scaled, scale] = [realOf(x), 1n];
  if (!Number.isFinite(scaled)) expected('a finite number', x);
  while (!Number.isInteger(scaled)) [scaled, scale] = [scaled * 2, scale * 2n];
  return [BigInt(scaled), scale];
}

export function fromRatio(ratio: Ratio): LipsNumber {
  const [n, d] = signed(ratio);
  if (d === 0n) throw new Error('division by zero');
  return n % d === 0n ? exact(n / d) : new lips.LRational({ num: exact(n), denom: exact(d) });
}

/** `(- x)` and `(/ x)` start from `identity`. */
function operation(
  name: string,
  identity: number,
  onFloats: (x: number, y: number) => number,
  onRatios: (x: Ratio, y: Ratio) => Ratio,
): (...numbers: LipsNumber[]) => LipsNumber {
  const onComplex = ofLips(name);
  const both = (x: LipsNumber, y: LipsNumber) => {
    if (x.__im__ || y.__im__) return onComplex(x, y);
    if (isExact(x) && isExact(y)) return fromRatio(onRatios(ratioOf(x), ratioOf(y)));
    return float(onFloats(toReal(x), toReal(y)));
  };
  return (...all) => (all.length < 2 ? all.reduce(both, exact(identity)) : all.reduce(both));
}

// prettier-ignore
export const [add, subtract, multiply, divide] = [
  operation('+', 0, (x, y) => x + y, ([a, b], [c, d]) => [a * d + c * b, b * d]),
  operation('-', 0, (x, y) => x - y, ([a, b], [c, d]) => [a * d - c * b, b * d]),
  operation('*', 1, (x, y) => x * y, ([a, b], [c, d]) => [a * c, b * d]),
  operation('/', 1, (x, y) => x / y, ([a, b], [c, d]) => [a * d, b * c]),
];

type Test = (x: number | bigint, y: number | bigint) => boolean;

export function holds(test: Test, x: LipsNumber, y: LipsNumber): boolean {
  if (!isExact(x) || !isExact(y)) return test(realOf(x), realOf(y));
  const [[a, b], [c, d]] = [ratioOf(x), ratioOf(y)];
  return test(a * d, c * b);
}

export function ordered(test: Test): Operation {
  return (...all) => all.slice(1).every((next, at) => holds(test, all[at]!, next));
}

export function areEqual(first: LipsNumber, ...rest: LipsNumber[]): boolean {
  const isSame = (x: LipsNumber, y: LipsNumber) => holds((a, b) => a === b, x, y);
  return rest.every((z) =>
    z.__im__ || first.__im__
      ? partsOf(z).every((part, at) => isSame(part, partsOf(first)[at]!))
      : isSame(z, first),
  );
}

export function expt(base: LipsNumber, exponent: LipsNumber): LipsNumber {
  if (!isReal(base) || !isReal(exponent)) return ofLips('**')(base, exponent);
  const [x, y] = [toReal(base), toReal(exponent)];
  if (!isExact(base) || !isExactInteger(exponent))
    return x < 0 && !Number.isInteger(y) ? ofLips('**')(base, exponent) : float(x ** y);
  const [n, d] = ratioOf(base);
  const bits = (abs(n) > d ? abs(n) : d).toString(2).length - 1;
  if (bits * Math.abs(y) > MAX_BITS)
    throw new GroovelogError('out_of_range', `the result is over the limit of ${MAX_BITS} bits`);
  const times = abs(ratioOf(exponent)[0]);
  return fromRatio(y < 0 ? [d ** times, n ** times] : [n ** times, d ** times]);
}
