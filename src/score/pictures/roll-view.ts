// The part of a score that a piano roll shows, and where it lies in the picture.
import type { Note, Ticks } from '../model.js';
import type { ScoreClock } from '../timing.js';
import type { Box } from './svg.js';

export interface RollView {
  plot: Box;
  clock: ScoreClock;
  /** In seconds. */
  start: number;
  end: number;
  lowest: number;
  highest: number;
}

/** The notes of a track that are in sight. */
export interface Layer {
  name: string;
  color: string;
  notes: readonly Note[];
}

export const INK = '#1f2733';
export const FAINT_INK = '#667085';

export const rowHeight = ({ plot, lowest, highest }: RollView): number =>
  plot.height / (highest - lowest + 1);

/** The top of a pitch's row. */
export const yOf = (view: RollView, pitch: number): number =>
  view.plot.y + (view.highest - pitch) * rowHeight(view);

/** What is out of sight is at the nearer edge. */
export function xOf({ plot, clock, start, end }: RollView, time: Ticks): number {
  const share = (clock.secondsAt(time) - start) / (end - start);
  return plot.x + plot.width * Math.max(0, Math.min(1, share));
}
