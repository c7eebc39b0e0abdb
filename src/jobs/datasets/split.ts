// Seeded splits. Where an item goes follows from a hash of its own name, and so not from the others.
import { createHash } from 'node:crypto';
import * as v from 'valibot';
import { GroovelogError } from '../../errors.js';
import { number, parse, satisfying } from '../../validate.js';
import { compareText } from '../folders.js';

const SHARES = v.pipe(
  satisfying<Record<string, unknown>>(
    'an object such as { train: 0.8, test: 0.2 }',
    (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
  ),
  v.record(v.string(), number(0, 1)),
);

/** Each part with where its range of 0 to 1 ends. They are in order of name, however they were written. */
export function rangesOf(shares: unknown): { name: string; end: number }[] {
  const parts = Object.entries(parse(SHARES, shares, 'the shares'));
  let sum = 0;
  const ranges = parts
    .sort(([a], [b]) => compareText(a, b))
    .map(([name, share]) => ({ name, end: (sum += share) }));
  if (Math.abs(sum - 1) > 1e-6) {
    const message = `the shares must add up to 1, not ${Number(sum.toPrecision(7))}`;
    throw new GroovelogError('invalid_argument', message);
  }
  return ranges.map(({ name, end }) => ({ name, end: end / sum }));
}

/**
 * A place from 0 up to 1 for each key. Equal keys get one place. With `isExact`, the places keep
 * their order but are spread evenly.
 */
export function placesOf(keys: readonly string[], salt: string, isExact: boolean): number[] {
  const places = keys.map((key) => {
    // macOS may give a name with its accents apart from their letters.
    const hash = createHash('sha256').update(`${salt}\n${key}`.normalize('NFC')).digest();
    return hash.readUIntBE(0, 6) / 2 ** 48;
  });
  if (!isExact) return places;
  const sorted = Float64Array.from(new Set(places)).sort();
  const even = new Map(Array.from(sorted, (place, i) => [place, (i + 0.5) / sorted.length]));
  return places.map((place) => even.get(place)!);
}
