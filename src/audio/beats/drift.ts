// A band that plays with no click leaves any steady grid. This follows how far, a bar at a time.
import { fold, type Hit } from './fold.js';
import { best, laggedProduct, mean, range, sum, valueAt, vertex } from './series.js';

const BINS = 64;
const STRETCH_BEATS = 4;
/** Bins that one stretch may move from the last: a change of tempo of about 3%. */
const MOST_MOVE = 8;
/** The cost of moving one bin, beside a usual stretch's match. It grows as the square. */
const STIFFNESS = 0.008;
/** The grid stays steady unless following the music matches it this many times better. */
const WORTH_FOLLOWING = 1.5;
/** Steps from a beat within which an onset is taken to be its own. */
const PULL_REACH = 5;

/** How many steps late the music is at each beat of the period, or undefined if it keeps to it. */
export function findDrift(
  hits: readonly Hit[],
  period: number,
): ((beat: number) => number) | undefined {
  const stretchOf = ({ at }: Hit) => Math.max(0, Math.floor(at / period / STRETCH_BEATS));
  const stretches = range(stretchOf(hits.at(-1)!) + 1).map((): Hit[] => []);
  for (const hit of hits) stretches[stretchOf(hit)]!.push(hit);
  const profiles = stretches.map((stretch) => fold(stretch, period, BINS));

  // The pattern to look for starts as the clearest few bars, and is then learnt from them all.
  const fewBars = (first: number) => pile(profiles.slice(first, first + 2));
  let pattern = fewBars(best(range(profiles.length), (first) => energy(fewBars(first))));
  let shifts: number[] = [];
  for (let round = 0; round < 3; round++) {
    shifts = bestPath(profiles.map((profile) => matches(profile, pattern)));
    pattern = pile(profiles, shifts);
  }
  const gain = Math.sqrt(energy(pattern) / energy(pile(profiles)));
  if (!(gain > WORTH_FOLLOWING)) return undefined;

  const last = shifts.length - 1;
  const smooth = Float32Array.from(shifts, (shift, i) =>
    i === 0 || i === last ? shift : (shifts[i - 1]! + 2 * shift + shifts[i + 1]!) / 4,
  );
  return (beat) => {
    // The stretches count the steady grid's beats, which the music's have moved away from.
    let late = 0;
    for (let round = 0; round < 4; round++) {
      const place = (beat + late) / STRETCH_BEATS - 0.5;
      const within = Math.max(0, Math.min(last - 1, place));
      const [from, to] = [valueAt(smooth, within), valueAt(smooth, within + 1)];
      late = (from + Math.max(-1, Math.min(2, place - within)) * (to - from)) / BINS;
    }
    return late * period;
  };
}

/** Draws each beat towards the onsets near it and its neighbours, more finely than a bar at a time. */
export function closerToOnsets(grid: readonly number[], accents: Float32Array): number[] {
  const pulls = grid.map((at) => {
    const nearby = range(2 * PULL_REACH + 1).map((i) => Math.round(at) + i - PULL_REACH);
    const peak = best(nearby, (step) => accents[step] ?? 0);
    const [left = 0, top = 0, right = 0] = [-1, 0, 1].map((i) => accents[peak + i]);
    return { by: peak + vertex(left, top, right) - at, weight: top ** 2 };
  });
  // Faint onsets, as in a pause, move nothing.
  const inertia = 0.1 * mean(pulls.map(({ weight }) => weight)) || 1;
  return grid.map((at, i) => {
    const near = pulls.slice(Math.max(0, i - 1), i + 2);
    const total = inertia + sum(near.map(({ weight }) => weight));
    return at + sum(near.map(({ by, weight }) => by * weight)) / total;
  });
}

const wrap = (bin: number) => bin & (BINS - 1);
const energy = (profile: Float32Array) => laggedProduct(profile, profile, 0);

function pile(profiles: readonly Float32Array[], shifts: readonly number[] = []): Float32Array {
  return new Float32Array(BINS).map((_, bin) =>
    sum(profiles.map((profile, i) => profile[wrap(bin + (shifts[i] ?? 0))]!)),
  );
}

/** How well the profile matches the pattern at each shift. */
function matches(profile: Float32Array, pattern: Float32Array): Float32Array {
  return profile.map((_, shift) => {
    let total = 0;
    for (let bin = 0; bin < BINS; bin++) total += pattern[bin]! * profile[wrap(bin + shift)]!;
    return total;
  });
}

/** Viterbi's search for the shifts that match best and move least. They are not wrapped. */
function bestPath(scores: readonly Float32Array[]): number[] {
  const cost = STIFFNESS * mean(scores.map((row) => Math.max(...row)));
  let totals = new Float64Array(BINS);
  const moves = scores.map((row) => {
    const chosen = new Int8Array(BINS);
    totals = totals.map((_, bin, before) => {
      let top = -Infinity;
      for (let move = -MOST_MOVE; move <= MOST_MOVE; move++) {
        const total = before[wrap(bin - move)]! - cost * move * move;
        if (total > top) [top, chosen[bin]] = [total, move];
      }
      return top + row[bin]!;
    });
    return chosen;
  });
  const path = [best(range(BINS), (bin) => totals[bin]!)];
  for (let i = moves.length - 1; i > 0; i--)
    path.push(path.at(-1)! - moves[i]![wrap(path.at(-1)!)]!);
  const turns = path.at(-1)! - wrap(path.at(-1)!);
  return path.reverse().map((shift) => shift - turns);
}
