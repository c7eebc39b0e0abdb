import type { Curve } from '../events/rows.js';

/** A curve over shares of its span. Outside 0 to 1 it holds the end's value. */
export class CurveShape {
  readonly #shape: Exclude<Curve, number>['shape'];
  readonly #points: Float64Array;
  readonly #slopes: Float64Array;

  constructor(curve: Curve) {
    const { shape, points } =
      typeof curve === 'number' ? ({ shape: 'linear', points: [curve] } as const) : curve;
    this.#shape = shape;
    this.#points = Float64Array.from(points);
    this.#slopes = Float64Array.from(shape === 'cubic' ? monotoneSlopes(points) : []);
  }

  /** Replaces each share from `first` up to `end` with the curve's value there. */
  apply(values: Float64Array, first: number, end: number): void {
    const points = this.#points;
    const slopes = this.#slopes;
    const last = points.length - 1;
    const isLinear = this.#shape === 'linear';
    const isCosine = this.#shape === 'cosine';
    for (let at = first; at < end; at++) {
      const position = values[at]! * last;
      if (!(position > 0 && position < last)) {
        values[at] = points[position > 0 ? last : 0]!;
        continue;
      }
      const i = position | 0;
      const t = position - i;
      const rise = points[i + 1]! - points[i]!;
      let change = rise * t;
      if (isCosine) change = (rise * (1 - Math.cos(Math.PI * t))) / 2;
      else if (!isLinear) {
        change += t * (1 - t) * ((1 - t) * (slopes[i]! - rise) - t * (slopes[i + 1]! - rise));
      }
      values[at] = points[i]! + change;
    }
  }
}

/** Gives a curve's value at a share of its span. */
export function curveFunction(curve: Curve): (share: number) => number {
  const [shape, one] = [new CurveShape(curve), new Float64Array(1)];
  return (share) => {
    shape.apply(one.fill(share), 0, 1);
    return one[0]!;
  };
}

/**
 * Slopes for a cubic that never overshoots its points (Fritsch and Butland's harmonic mean). An
 * ordinary spline would swing a gain below zero, or a cutoff out of range, beside a sharp step.
 */
function monotoneSlopes(points: readonly number[]): number[] {
  const rises = points.slice(1).map((point, i) => point - points[i]!);
  return points.map((_, i) => {
    const before = rises[i - 1] ?? rises[i] ?? 0;
    const after = rises[i] ?? before;
    return before * after > 0 ? (2 * before * after) / (before + after) : 0;
  });
}
