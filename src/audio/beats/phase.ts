// Where in the period the beat lies, and which beat opens the bar. Each is settled by a vote among
// cues, whose weights were fitted as the tempo's were. A grid is the positions of evenly paced beats.
import type { Accents } from './accents.js';
import { harmonicChange } from './harmony.js';
import type { Onsets } from './onsets.js';
import { best, mean, peakNear, range, sum, valueAt } from './series.js';
import type { Tempo } from './tempo.js';

type Grid = readonly number[];
/** A weight, and how strongly each candidate shows the cue. */
type Cue = [weight: number, strengths: number[]];

/** Steps that an onset may lie from the beat that it marks. */
const REACH = 2;
const CANDIDATES = 6;
/** A change of harmony far smaller than this is not a new chord. */
const CHORD_CHANGE = 0.1;

/** Moves the grid on to the onsets that are the beat, and not the off-beat or a sixteenth. */
export function onTheBeat(grid: Grid, period: number, onsets: Onsets, accents: Accents): Grid {
  const count = Math.round(period);
  const shifted = (shift: number) =>
    grid.map((at, i) => at + (shift / count) * ((grid[i + 1] ?? at + period) - at));
  const profile = besideTheBest(
    range(count).map((shift) => sum(shifted(shift).map((at) => valueAt(accents.all, at)))),
  );
  const shifts = range(count)
    .filter((i) => profile[i]! >= Math.max(0.25, profile.at(i - 1)!, profile[(i + 1) % count]!))
    .sort((a, b) => profile[b]! - profile[a]!)
    .slice(0, CANDIDATES);
  const grids = shifts.map(shifted);

  const twice = Float32Array.from([...profile, ...profile]);
  // Swung and dotted notes come late in the beat, so a beat has its long gap after it.
  const gapAfter = (share: number) =>
    shifts.map(
      (shift) =>
        peakNear(twice, shift + (1 - share) * count, REACH) -
        peakNear(twice, shift + share * count, REACH),
    );
  return grids[
    likeliest([
      [3, strengthsOn(grids, accents.all)],
      [6, strengthsOn(grids, accents.low)],
      [1.5, strengthsOn(grids, accents.high)],
      [5, backbeatOn(grids, accents.high)],
      [3.5, chordChangesOn(grids, onsets, period)],
      [6, gapAfter(1 / 3)],
      [2, gapAfter(1 / 4)],
      [2, openingOn(grids, onsets, accents)],
    ])
  ]!;
}

/** Which of the first few beats is a downbeat, in a grid that starts where the rhythm sets in. */
export function downbeatOf(grid: Grid, tempo: Tempo, onsets: Onsets, accents: Accents): number {
  const { period, beatsInBar } = tempo;
  const grids = range(beatsInBar).map((first) => everyNth(grid, beatsInBar, first));
  // The first bar would be compared with whatever came before the music.
  const later = grids.map((each) => each.slice(1));
  return likeliest([
    [2, strengthsOn(grids, accents.low)],
    [5, strengthsOn(grids, accents.punch)],
    [6.5, chordChangesOn(later, onsets, 2 * period)],
    [4, chordChangesOn(later, onsets, beatsInBar * period)],
    [1, openingOn(grids, onsets, accents)],
    [1.5, range(beatsInBar).map((first) => +(first === 0))],
  ]);
}

function likeliest(cues: Cue[]): number {
  const candidates = range(cues[0]![1].length);
  return best(candidates, (i) => sum(cues.map(([weight, strengths]) => weight * strengths[i]!)));
}

function besideTheBest(values: number[], least = 0): number[] {
  const top = Math.max(least, ...values) || 1;
  return values.map((value) => value / top);
}

const strengthOn = (grid: Grid, curve: Float32Array) =>
  mean(grid.map((at) => Math.sqrt(peakNear(curve, at, REACH))));

const strengthsOn = (grids: Grid[], curve: Float32Array) =>
  besideTheBest(grids.map((grid) => strengthOn(grid, curve)));

const everyNth = (grid: Grid, n: number, first: number) => grid.filter((_, i) => i % n === first);

/** How much stronger every other beat is, as it is under a snare. */
function backbeatOn(grids: Grid[], curve: Float32Array): number[] {
  const halves = grids.map((grid) => [0, 1].map((i) => strengthOn(everyNth(grid, 2, i), curve)));
  return besideTheBest(
    halves.map(([even, odd]) => Math.abs(even! - odd!)),
    Math.max(...halves.flat()),
  );
}

const chordChangesOn = (grids: Grid[], { chroma }: Onsets, span: number) =>
  besideTheBest(
    grids.map((grid) => Math.sqrt(mean(grid.map((at) => harmonicChange(chroma, at, span) ** 2)))),
    CHORD_CHANGE,
  );

/** Whether the first sound of any weight is on the grid, as it is in most music. */
function openingOn(grids: Grid[], { loudness }: Onsets, { all }: Accents): number[] {
  const least = 0.3 * mean(loudness);
  const first = loudness.findIndex((value) => value > least);
  const opening = first + best(range(4 * REACH), (i) => all[first + i] ?? 0);
  return grids.map((grid) => +grid.some((at) => Math.abs(at - opening) <= 2 * REACH));
}
