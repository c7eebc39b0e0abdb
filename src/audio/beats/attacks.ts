import { type Onsets, STEP_RATE, TICKS_PER_STEP } from './onsets.js';
import { best, range, sum } from './series.js';

/** In ticks: how far the grid may move, and how much is compared on each side of an attack. */
const REACH = 0.015 * STEP_RATE * TICKS_PER_STEP;
const SIDE = 3;

/** The frames of the STFT blur an attack over 20 ms. This moves the grid to where the level leaps. */
export function onTheAttacks(grid: readonly number[], { ticks }: Onsets): number[] {
  const levels = new Float32Array(2 * (REACH + SIDE));
  for (const at of grid) {
    const first = Math.round(at * TICKS_PER_STEP) - REACH - SIDE;
    for (let i = 0; i < levels.length; i++) levels[i]! += Math.sqrt(ticks[first + i] ?? 0);
  }
  const leap = (i: number) =>
    sum(range(SIDE).map((k) => (SIDE - k) * (levels[i + SIDE + k]! - levels[i + SIDE - 1 - k]!)));
  const shift = (best(range(2 * REACH + 1), leap) - REACH) / TICKS_PER_STEP;
  return grid.map((at) => at + shift);
}
