// Which of a grid's beats belong to the music.
import type { Onsets } from './onsets.js';
import { laggedProduct, mean, range, valueAt } from './series.js';

/** A beat is looked at from a little before it, so that its own attack is whole. */
const LEAD = 4;
/** The correlation with the usual beat that onsets in no rhythm do not keep up. */
const CHANCE = 0.18;
/** What a beat with nothing in it counts against the music having begun. */
const EMPTY = 0.03;

/** The beat from which the onsets keep to the grid, after any silence, talk or free introduction. */
export function firstInRhythm(grid: readonly number[], period: number, accents: Float32Array) {
  const shapeAt = (at: number) => {
    const shape = new Float32Array(Math.floor(period)).map((_, i) =>
      valueAt(accents, at - LEAD + i),
    );
    const level = mean(shape);
    return shape.map((value) => value - level);
  };
  const sizeOf = (shape: Float32Array) => Math.sqrt(laggedProduct(shape, shape, 0));
  const usual = new Float32Array(Math.floor(period));
  for (const at of grid) shapeAt(at).forEach((value, i) => (usual[i]! += value / grid.length));
  const usualSize = sizeOf(usual);

  let [first, evidence, most] = [0, 0, -Infinity];
  for (const beat of range(grid.length).reverse()) {
    const shape = shapeAt(grid[beat]!);
    const size = sizeOf(shape);
    const correlation = laggedProduct(shape, usual, 0) / (size * usualSize || 1);
    evidence += (correlation - CHANCE) * Math.min(1, size / usualSize) - EMPTY;
    if (evidence > most) [first, most] = [beat, evidence];
  }
  return first;
}

/** The first and last steps that are within about 40 dB of the mean loudness. */
export function audibleSpan({ loudness }: Onsets): [first: number, last: number] {
  const least = 0.1 * mean(loudness);
  const isAudible = (value: number) => value > least;
  return [loudness.findIndex(isAudible), loudness.findLastIndex(isAudible)];
}
