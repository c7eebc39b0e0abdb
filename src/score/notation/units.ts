// The writers count time in steps of their own, so that every tuplet is whole whatever the resolution.

/** A time or a length, of which `QUARTER` make a quarter note. */
export type Units = number;

export const QUARTER = 2 ** 8 * 27 * 25 * 7 * 11 * 13 * 17;

export function gcd(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return a;
}

/** It is not rounded. The ratio is reduced first, so that a whole result is exact. */
export function toUnits(ticks: number, resolution: number): Units {
  const common = gcd(QUARTER, resolution);
  return (ticks / (resolution / common)) * (QUARTER / common);
}

/** Into how many parts a quarter note must be cut to measure this: 3 for a triplet eighth. */
export const partsFor = (length: Units): number =>
  Number.isInteger(length) ? QUARTER / gcd(length, QUARTER) : Infinity;

export function oddPartOf(count: number): number {
  while (count % 2 === 0) count /= 2;
  return count;
}

export const floorPowerOfTwo = (value: number): number => 2 ** Math.floor(Math.log2(value));

/** Whether plain values add up to it, with no tuplet. */
export const isPlain = (length: Units): boolean => length % (QUARTER / 256) === 0;

/** Whether a composer might have written it: plain values to the 1024th, or those of a usual tuplet. */
export function isOrdinary(length: Units): boolean {
  const parts = partsFor(length);
  return isPlain(length) || parts <= 120 || parts === 192;
}

/** With at most `places` decimals, and never with an exponent. */
export const decimal = (value: number, places: number): string =>
  places === 0 ? value.toFixed(0) : value.toFixed(places).replace(/\.?0+$/, '');

/** The value with the fewest decimals that is above 0 and within the tolerance. */
export function shortest(value: number, tolerance: number): number {
  for (let places = 0; places <= 12; places++) {
    const rounded = Number(value.toFixed(places));
    if (rounded > 0 && Math.abs(rounded - value) <= tolerance) return rounded;
  }
  return Math.max(value, 1e-12);
}

/** Ascending, and each once. */
export const inOrder = (times: Iterable<number>): number[] =>
  Array.from(Float64Array.from(new Set(times)).sort());
