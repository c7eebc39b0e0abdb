// Puts times on a grid. Each is measured from its own bar line, so errors never add up.
import type { Bar, Bars } from './bars.js';
import { inOrder, isOrdinary, QUARTER, type Units } from './units.js';

export interface Grid {
  /** The numbers of parts to try for a quarter note, the most readable first. */
  parts: readonly number[];
  /** Whether a time may be written as another. */
  isNear: (time: Units, written: Units) => boolean;
}

/**
 * Where each time is written. A bar whose times are all ordinary keeps them. In any other, each quarter
 * note takes the first grid that is near to all of its times, or with none keeps them to the unit.
 */
export function snap(times: Iterable<Units>, bars: Bars, grid: Grid): Map<Units, Units> {
  const written = new Map<Units, Units>();
  for (const inBar of runsOf(inOrder(times), (time) => bars.indexAt(time))) {
    const bar = bars.at(inBar[0]!);
    if (inBar.every((time) => isOrdinary(time - bar.start))) {
      for (const time of inBar) written.set(time, time);
      continue;
    }
    for (const inBeat of runsOf(inBar, (time) => Math.floor((time - bar.start) / QUARTER))) {
      const parts = grid.parts.find((each) =>
        inBeat.every((time) => grid.isNear(time, nearest(time, bar, each))),
      );
      for (const time of inBeat) written.set(time, nearest(time, bar, parts ?? QUARTER));
    }
  }
  return written;
}

function nearest(time: Units, { start, end }: Bar, parts: number): Units {
  const step = QUARTER / parts;
  const point = start + Math.round((time - start) / step) * step;
  return time <= end && end - time < Math.abs(point - time) ? end : point;
}

/** Groups neighbours that have the same key. */
export function* runsOf<T>(items: Iterable<T>, keyOf: (item: T) => unknown): Generator<T[]> {
  let run: T[] = [];
  let last: unknown;
  for (const item of items) {
    const key = keyOf(item);
    if (run.length > 0 && key !== last) {
      yield run;
      run = [];
    }
    run.push(item);
    last = key;
  }
  if (run.length > 0) yield run;
}
