// Alda compares times exactly, to tell which notes a global attribute reaches. So these sums are
// made in its order, and round as its own do.
import type { Duration, Length } from './ast.js';

/** In quarter notes. */
export const beatsOf = (denominator: number, dots = 0): number =>
  dots === 0 ? 4 / denominator : (4 / denominator) * (2 - 2 ** -dots);

export function millisecondsOf(duration: Duration, tempo: number): number {
  let total = 0;
  for (const length of duration) {
    if ('ms' in length) total += length.ms;
    else {
      const beats = 'beats' in length ? length.beats : beatsOf(length.denominator, length.dots);
      total += beats * (60_000 / tempo);
    }
  }
  return total;
}

export const isZero = (length: Length): boolean =>
  'denominator' in length ? length.denominator === 0 : 'ms' in length && length.ms === 0;
