// The timing predicates. Each is a set of times, given by its arguments after the first.
import { MIN_STEP } from './limits.js';
import type { Term } from './tau.js';
import { EPSILON, invalid, isList, itemsOf, modulo, valueIn, valueOf, wholeIn } from './terms.js';

export const BAR = 4;
/** Where a rule is tried if no timing predicate says when. In beats. */
export const GRID = 0.25;
/** How far a given time may be from a hit, so that 0.333 is a third of a beat. */
export const TOLERANCE = 0.0007;
const LONGEST = 1e6;

export interface Hit {
  time: number;
  /** How many hits of its pattern come before it. */
  count: number;
  /** The length of a step of its pattern. */
  step: number;
}

/** Gives the hits with `from <= time < to`. */
export type Pattern = (from: number, to: number) => Hit[];

/** Removes the rounding error from a time that is a usual fraction of a beat. */
export function tidy(time: number): number {
  const nearest = Math.round(time * 20_160) / 20_160;
  return Math.abs(nearest - time) < EPSILON ? nearest + 0 : time;
}

/** Reads 0.333, 0.167 or 0.143 as the fraction that it stands for, which does not drift. */
function asFraction(value: number): number {
  for (const parts of [3, 6, 7, 9, 12, 24]) {
    const nearest = Math.round(value * parts) / parts;
    if (Math.abs(nearest - value) < TOLERANCE) return nearest;
  }
  return value;
}

function pulse(step: number, offset = 0): Pattern {
  return (from, to) => {
    const hits: Hit[] = [];
    const first = Math.ceil((from - offset) / step) - 1;
    // Counted apart from `first`, which adding 1 does not change when it is huge.
    for (let index = 0; index < (to - from) / step + 2; index++) {
      const count = first + index;
      const time = tidy(offset + count * step);
      if (time >= from && time < to) hits.push({ time, count, step });
    }
    return hits;
  };
}

export const grid = pulse(GRID);

function every(step: Term): Pattern {
  return pulse(asFraction(valueIn(step, 'the step of every/2', MIN_STEP, LONGEST)));
}

function beat(which: Term): Pattern {
  const numbers = (isList(which) ? itemsOf(which) : [which]).map((each) => {
    const number = valueOf(each);
    if (number >= 1 && number < BAR + 1) return asFraction(number);
    throw invalid(`the beat of beat/2 must be at least 1 and below ${BAR + 1}, not ${number}`);
  });
  const sorted = [...new Set(numbers)].sort((a, b) => a - b);
  const gap = (index: number) => (sorted[index + 1] ?? sorted[0]! + BAR) - sorted[index]!;
  return (from, to) =>
    sorted
      .flatMap((number, index) =>
        pulse(BAR, number - 1)(from, to).map(({ time, count }) => ({
          time,
          count: count * sorted.length + index,
          step: Math.min(1, gap(index)),
        })),
      )
      .sort((a, b) => a.time - b.time);
}

function phase(partsTerm: Term, which: Term): Pattern {
  const parts = wholeIn(partsTerm, 'the parts of phase/3', 1, 1 / MIN_STEP);
  const part = modulo(wholeIn(which, 'the part of phase/3', -LONGEST, LONGEST), parts);
  return (from, to) => pulse(1, part / parts)(from, to).map((hit) => ({ ...hit, step: 1 / parts }));
}

function euclidean(hitsTerm: Term, stepsTerm: Term, beats: Term, rotation: Term): Pattern {
  const steps = wholeIn(stepsTerm, 'the steps of euc/5', 1, LONGEST);
  const hits = wholeIn(hitsTerm, 'the hits of euc/5', 0, steps);
  const length = asFraction(valueIn(beats, 'the beats of euc/5', steps * MIN_STEP, LONGEST));
  const turn = wholeIn(rotation, 'the rotation of euc/5', -LONGEST, LONGEST);
  // A step is a hit where this line crosses a whole number.
  const height = (step: number) => Math.floor(((step + turn) * hits) / steps);
  return (from, to) =>
    pulse(length / steps)(from, to)
      .filter(({ count }) => height(count) > height(count - 1))
      .map((hit) => ({ ...hit, count: height(hit.count) - height(-1) - 1 }));
}

export const PATTERNS = new Map<string, (...args: Term[]) => Pattern>([
  ['every/2', every],
  ['beat/2', beat],
  ['phase/3', phase],
  ['euc/5', euclidean],
]);
