// The exact period is the one at which the onsets of the whole piece pile up most sharply.
import { fold, type Hit } from './fold.js';
import { STEP_RATE, STEPS_PER_MINUTE } from './onsets.js';
import { best, laggedProduct, range } from './series.js';

/** How far the rough period may be off, as a share of it. */
const LEEWAY = 0.006;
/** The search starts on this much of the middle, and doubles it, so its cost grows only linearly. */
const FIRST_SPAN = 300 * STEP_RATE;
/** A round tempo is taken if, over the whole piece, it parts from the best fit by less than 3 ms. */
const SAME_FIT = 0.003 * STEP_RATE;
const MOST_ROUNDING_BPM = 0.03;

/** There must be some hits. */
export function steadyPeriod(hits: readonly Hit[], rough: number): number {
  const whole = Math.max(hits.at(-1)!.at - hits[0]!.at, rough);
  const middle = hits[hits.length >> 1]!.at;
  let period = rough;
  /** Tries periods whose grids part by `stride` steps over the span, up to `reach` either way. */
  const search = (span: number, reach: number, stride: number, binsPerStep = 1) => {
    const near = span < whole ? hits.filter(({ at }) => Math.abs(at - middle) < span / 2) : hits;
    const count = Math.ceil(reach / stride);
    const periods = range(2 * count + 1).map((i) => period * (1 + ((i - count) * stride) / span));
    period = best(periods, (each) => {
      const profile = fold(near, each, binsPerStep * Math.round(rough), 3 * binsPerStep);
      return laggedProduct(profile, profile, 0);
    });
  };
  let span = Math.min(whole, FIRST_SPAN);
  search(span, LEEWAY * span, 2);
  while (span < whole) search((span = Math.min(whole, 2 * span)), 16, 2);
  // Coarse bins would favour the period that puts hits in the middle of one.
  search(whole, 3, 0.1, 8);

  const bpm = STEPS_PER_MINUTE / period;
  const round = Math.round(2 * bpm) / 2;
  const fitsAsWell = Math.abs(round - bpm) < Math.min((bpm * SAME_FIT) / whole, MOST_ROUNDING_BPM);
  return fitsAsWell ? STEPS_PER_MINUTE / round : period;
}
