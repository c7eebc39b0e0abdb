import { describe } from '../validate.js';
import { GroovelogError } from '../errors.js';
import type { Beats } from './units.js';

/** Eight weeks at 120 BPM. */
export const MAX_BEAT = 10_000_000;

/** Covers the grids of charts and of MIDI files, and lowest common multiples of them. */
const MAX_DENOMINATOR = 100_000;

/**
 * The position `whole + numerator / denominator`: `beat(16, 1, 3)` is 16⅓. Equal fractions give
 * the same number, so `beat(16, 2, 6) === beat(0, 49, 3)`.
 */
export function beat(whole: number, numerator = 0, denominator = 1): Beats {
  for (const [name, value] of Object.entries({ whole, numerator, denominator })) {
    if (!Number.isFinite(value) || (name === 'denominator' && value <= 0)) {
      const kind = name === 'denominator' ? 'positive' : 'finite';
      const message = `beat: ${name} must be a ${kind} number, not ${describe(value)}`;
      throw new GroovelogError('invalid_argument', message);
    }
  }
  return snapBeat((whole * denominator + numerator) / denominator);
}

/**
 * Removes rounding error from a fraction, so that `0.1 + 0.2` and `3 / 10` are one position. A number
 * that is no such fraction comes back unchanged.
 */
export function snapBeat(position: Beats): Beats {
  if (Number.isInteger(position)) return position + 0;
  if (position < 0) return 0 - snapBeat(-position);
  const denominator = denominatorOf(position);
  return denominator ? Math.round(position * denominator) / denominator : position;
}

/** Walks the continued fraction, and gives the first q for which x·q is all but whole. */
export function denominatorOf(position: Beats): number | undefined {
  const tolerance = Math.min(4e-12 * Math.max(1, position), 1e-7);
  let rest = position;
  for (let q = 1, previous = 0; q <= MAX_DENOMINATOR;) {
    if (Math.abs(position * q - Math.round(position * q)) <= tolerance) return q;
    rest = 1 / (rest - Math.floor(rest));
    const next = Math.floor(rest) * q + previous;
    previous = q;
    q = next;
  }
  return undefined;
}
