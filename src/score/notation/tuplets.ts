// Finds the stretches of a bar that need a tuplet. Times here count from where a full bar would start.
import {
  floorPowerOfTwo,
  gcd,
  isPlain,
  oddPartOf,
  partsFor,
  QUARTER,
  type Units,
} from './units.js';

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
  const { tuplet, isFull } = over(from, to, points);
  if (isPlain(length) ? isFull : length < QUARTER) return [tuplet];

  const between = (left: Units, right: Units) => points.filter((at) => at > left && at < right);
  const within = (left: Units, right: Units) => tupletsIn(left, right, between(left, right), beat);
  const middle = middleOf(from, to, points, beat);
  if (!points.includes(middle)) {
    // A tuplet may lie across the middle, as three quarters do from the second beat to the fourth.
    const left = points.findLast((at) => at < middle && isPlain(at)) ?? from;
    const right = points.find((at) => at > middle && isPlain(at)) ?? to;
    const inner = between(left, right);
    const across = inner.length > 1 && isPlain(right) ? over(left, right, inner) : undefined;
    if (across?.isFull) return [...within(from, left), across.tuplet, ...within(right, to)];
    // Halving a beat of triplets, one of which is subdivided, would cut its middle note in two.
    const isInside = inner.some((at) => at < middle) && inner.some((at) => at > middle);
    if (isInside && length <= QUARTER && 2 * middle === from + to && tuplet.actual <= 13)
      return [tuplet];
  }
  return [...within(from, middle), ...within(middle, to)];
}

/** One tuplet over a stretch, and whether the stretch is cut into just that many parts. */
function over(from: Units, to: Units, points: Units[]): { tuplet: Tuplet; isFull: boolean } {
  const length = to - from;
  const step = points.reduce((common, point) => gcd(point - from, common), length);
  const actual = oddPartOf(partsFor(step));
  const isFull = length / step === actual;
  // Five in a dotted beat are five for three, and not five dotted notes for four.
  const isDotted = isFull && isPlain(length) && oddPartOf(length / gcd(length, QUARTER)) === 3;
  const normal = isDotted ? 3 * floorPowerOfTwo(actual / 3) : floorPowerOfTwo(actual);
  return { tuplet: { from, to, actual, normal }, isFull };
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
