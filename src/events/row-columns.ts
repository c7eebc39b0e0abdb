// Rows as one array of numbers, for snapshots. Rebuilding them from that takes under half the time of
// reading them from MessagePack, and that is most of opening a large project.
import { deepFreeze } from './rows.js';

type Row = Record<string, unknown>;

interface Shape {
  readonly keys: readonly string[];
  readonly isNumber: readonly boolean[];
}

export interface RowColumns {
  readonly shapes: readonly Shape[];
  /** The values that are not numbers, each of them once. */
  readonly others: readonly unknown[];
  /** For each row, its place in `shapes`, and then each field: a number, or a place in `others`. */
  readonly numbers: Float32Array | Float64Array;
}

export function toColumns(rows: readonly object[]): RowColumns {
  const shapes: Shape[] = [];
  const shapePlaces = new Map<string, number>();
  const otherPlaces = new Map<unknown, number>();
  const numbers: number[] = [];
  let place = -1;
  for (const row of rows as Row[]) {
    if (!hasShape(row, shapes[place])) {
      const keys = Object.keys(row);
      const shape = { keys, isNumber: keys.map((key) => typeof row[key] === 'number') };
      place = placeOf(shapePlaces, JSON.stringify(shape));
      shapes[place] = shape;
    }
    numbers.push(place);
    for (const key in row) {
      const value = row[key];
      numbers.push(typeof value === 'number' ? value : placeOf(otherPlaces, value));
    }
  }
  const Floats = numbers.every((n) => Math.fround(n) === n) ? Float32Array : Float64Array;
  return { shapes, others: [...otherPlaces.keys()], numbers: new Floats(numbers) };
}

/** Appends the rows, frozen, to `rows`. */
export function fromColumns({ shapes, others, numbers }: RowColumns, rows: object[]): void {
  deepFreeze(others);
  for (let at = 0; at < numbers.length;) {
    const { keys, isNumber } = shapes[numbers[at++]!]!;
    const row: Row = {};
    for (let i = 0; i < keys.length; i++, at++) {
      row[keys[i]!] = isNumber[i] ? numbers[at] : others[numbers[at]!];
    }
    rows.push(Object.freeze(row));
  }
}

function hasShape(row: Row, shape: Shape | undefined): boolean {
  if (!shape) return false;
  let i = 0;
  for (const key in row) {
    if (key !== shape.keys[i] || (typeof row[key] === 'number') !== shape.isNumber[i++])
      return false;
  }
  return i === shape.keys.length;
}

function placeOf<T>(places: Map<T, number>, value: T): number {
  let place = places.get(value);
  if (place === undefined) places.set(value, (place = places.size));
  return place;
}
