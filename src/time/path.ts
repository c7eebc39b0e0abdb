import { lastAtOrBelow } from './search.js';

/**
 * A position over time, as straight pieces between at least two knots. The first and the last piece
 * run on past the ends. It is plain data, so that it can go to a worker.
 */
export interface Path {
  /** Strictly rising. */
  readonly times: readonly number[];
  readonly positions: readonly number[];
}

const pieceIn = (knots: readonly number[], value: number) =>
  Math.max(0, Math.min(knots.length - 2, lastAtOrBelow(knots, value)));

export const pieceAt = (path: Path, time: number): number => pieceIn(path.times, time);

export function slopeOf({ times, positions }: Path, piece: number): number {
  return (positions[piece + 1]! - positions[piece]!) / (times[piece + 1]! - times[piece]!);
}

export function positionAt(path: Path, time: number): number {
  const piece = pieceAt(path, time);
  return path.positions[piece]! + (time - path.times[piece]!) * slopeOf(path, piece);
}

/** The path must only ever rise. */
export function timeAt(path: Path, position: number): number {
  const piece = pieceIn(path.positions, position);
  return path.times[piece]! + (position - path.positions[piece]!) / slopeOf(path, piece);
}

/** The same line, with its ends at these times. */
export function slicePath(path: Path, start: number, end: number): Path {
  const times = [start];
  for (let knot = pieceAt(path, start) + 1; path.times[knot]! < end; knot++) {
    times.push(path.times[knot]!);
  }
  times.push(end);
  return { times, positions: times.map((time) => positionAt(path, time)) };
}
