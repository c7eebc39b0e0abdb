import type { MixRow, MixRowOf, Stored } from '../events/rows.js';
import { type Beats, type Frames, SAMPLE_RATE } from '../time/units.js';

/** The frames of the mix from `start` up to `end`. */
export interface Interval {
  readonly start: Frames;
  readonly end: Frames;
}

/** A row, with the frames in which it acts. */
export interface Span<Type extends MixRow['type'] = MixRow['type']> extends Interval {
  readonly row: Stored<MixRowOf<Type>>;
  readonly until: Beats;
}

/** An interval whose sound is faded in and out over this many of its own frames. */
export interface Faded extends Interval {
  readonly fadeIn: Frames;
  readonly fadeOut: Frames;
}

/** The longest that an edge is smoothed over: 5 ms. */
export const RAMP_FRAMES = SAMPLE_RATE * 0.005;

export const rampIn = ({ start, end }: Interval): Frames =>
  Math.min(RAMP_FRAMES, Math.floor((end - start) / 2));

export const overlaps = (a: Interval, b: Interval): boolean => a.start < b.end && b.start < a.end;

export const byStart = (a: Interval, b: Interval): number => a.start - b.start;

/** The intervals' union, in order. Those that only touch stay apart. */
export function unite(intervals: readonly Interval[]): Interval[] {
  const united: { start: Frames; end: Frames }[] = [];
  for (const { start, end } of intervals.toSorted(byStart)) {
    const last = united.at(-1);
    if (last && start < last.end) last.end = Math.max(last.end, end);
    else united.push({ start, end });
  }
  return united;
}
