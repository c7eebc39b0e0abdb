// The ticks in a quarter note that make every length of a tune whole.
import { MAX_RESOLUTION } from '../../limits.js';
import type { Source } from '../../source.js';
import type { Span } from './written.js';

/** As abc2midi writes. Every resolution is a multiple of it. */
const USUAL_RESOLUTION = 480;
/** The share of a length that a few multiplications can have lost. */
const ROUNDING = 1e-14;

export function resolutionOf(staves: readonly Span[][], source: Source): number {
  let resolution = USUAL_RESOLUTION;
  for (const spans of staves) {
    for (const { layers } of spans) {
      for (const item of layers.flat()) {
        if (item.kind !== 'sound') continue;
        const factor = denominatorOf(item.length * resolution, MAX_RESOLUTION / resolution);
        if (factor) resolution *= factor;
        else source.warn('a length is too fine to be exact, and was rounded', item.offset);
      }
    }
  }
  return resolution;
}

/** The least number that makes a value whole, from its continued fraction. */
function denominatorOf(value: number, most: number): number | undefined {
  let rest = value;
  for (let [before, denominator] = [0, 1]; denominator <= most;) {
    const product = value * denominator;
    if (Math.abs(product - Math.round(product)) <= product * ROUNDING) return denominator;
    rest = 1 / (rest - Math.floor(rest));
    [before, denominator] = [denominator, Math.floor(rest) * denominator + before];
  }
  return undefined;
}
