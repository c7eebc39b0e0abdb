import type { Curve } from '../events/rows.js';

/** Gives a curve's value at a share of its span. Outside 0 to 1 it holds the end's value. */
export function curveFunction(curve: Curve): (share: number) => number {
  if (typeof curve === 'number') return () => curve;
  const { shape, points } = curve;
  const last = points.length - 1;
  const slopes = shape === 'cubic' ? monotoneSlopes(points) : [];
  return (share) => {
    const position = share * last;
    if (!(position > 0)) return points[0]!;
    if (position >= last) return points[last]!;
    const i = Math.floor(position);
    const t = position - i;
    const from = points[i]!;
    const rise = points[i + 1]! - from;
    if (shape === 'linear') return from + rise * t;
    if (shape === 'cosine') return from + (rise * (1 - Math.cos(Math.PI * t))) / 2;
    const bend = (1 - t) * (slopes[i]! - rise) - t * (slopes[i + 1]! - rise);
    return from + t * (rise + (1 - t) * bend);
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
