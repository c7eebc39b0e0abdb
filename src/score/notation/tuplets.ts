// Finds the stretches of a bar that need a tuplet. Times here count from where a full bar would start.
import { floorPowerOfTwo, gcd, isPlain, oddPartOf, partsFor, QUARTER, type Units } from './units.js';

/** `actual` notes in the time of `normal`. */
export interface Tuplet {
  from: Units;
  to: Units;
  actual: number;
  normal: number;
}

/** In order. `points` are where notes start or end between the two times, ascending. */
export function tupletsIn(from: Units, to: Units, points: Units[], beat: Units): Tuplet[] {
  const length = to - from;
  if (isPlain(length) && points.every(isPlain)) return [];
  const step = points.reduce((common, point) => gcd(point - from, common), length);
  const actual = oddPartOf(partsFor(step));
  const whole = [{ from, to, actual, normal: floorPowerOfTwo(actual) }];
  if (isPlain(length) ? length / step === actual : length < QUARTER) return whole;

  const middle = middleOf(from, to, points, beat);
  const before = points.filter((point) => point < middle);
  const after = points.filter((point) => point > middle);
  // Halving a beat of triplets, one of which is subdivided, would cut its middle note in two.
  const cutsNote = !points.includes(middle) && !before.every(isPlain) && !after.every(isPlain);
  if (cutsNote && length <= QUARTER && 2 * middle === from + to && actual <= 13) return whole;
  return [...tupletsIn(from, middle, before, beat), ...tupletsIn(middle, to, after, beat)];
}

/** The strongest place to divide a stretch, or its mirror image if only that is between two notes. */
function middleOf(from: Units, to: Units, points: Units[], beat: Units): Units {
  const length = to - from;
  if (!isPlain(length)) return from + Math.floor(length / QUARTER) * QUARTER;
  const unit = length > beat ? beat : QUARTER;
  const largest = floorPowerOfTwo(length / unit) * unit;
  const first = largest === length ? length / 2 : largest;
  return !points.includes(from + first) && points.includes(to - first) ? to - first : from + first;
}
