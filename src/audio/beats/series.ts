// Arithmetic on curves: numbers at even steps of time, which are 0 before the start and after the end.

/** A curve that grows. */
export class Series {
  #values = new Float32Array(1024);
  #length = 0;

  push(value: number): void {
    if (this.#length === this.#values.length) {
      const longer = new Float32Array(Math.ceil(1.5 * this.#length));
      longer.set(this.#values);
      this.#values = longer;
    }
    this.#values[this.#length++] = value;
  }

  values(): Float32Array {
    return this.#values.subarray(0, this.#length);
  }
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export const mean = (values: readonly number[] | Float32Array) =>
  sum(values) / (values.length || 1);

/** The first item with the highest score. There must be one. */
export function best<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map((item) => score(item));
  return items[scores.reduce((top, value, i) => (value > scores[top]! ? i : top), 0)]!;
}

export const range = (length: number) => Array.from({ length }, (_, i) => i);

/** The mean of the values within `reach` of each. */
export function movingMean(curve: Float32Array, reach: number): Float32Array {
  const { length } = curve;
  const means = new Float32Array(length);
  let total = sum(curve.subarray(0, reach));
  for (let i = 0; i < length; i++) {
    if (i + reach < length) total += curve[i + reach]!;
    if (i > reach) total -= curve[i - reach - 1]!;
    means[i] = total / (Math.min(i + reach, length - 1) - Math.max(i - reach, 0) + 1);
  }
  return means;
}

export function valueAt(curve: Float32Array, position: number): number {
  const whole = Math.floor(position);
  const left = curve[whole] ?? 0;
  return left + (position - whole) * ((curve[whole + 1] ?? 0) - left);
}

/** The highest value within `reach` of a position, and at least 0. */
export function peakNear(curve: Float32Array, position: number, reach: number): number {
  const last = Math.min(curve.length - 1, Math.round(position + reach));
  let peak = 0;
  for (let i = Math.max(0, Math.round(position - reach)); i <= last; i++)
    peak = Math.max(peak, curve[i]!);
  return peak;
}

/** The sum of each value of `a` times the value of `b` that comes `lag` whole steps later. */
export function laggedProduct(a: Float32Array, b: Float32Array, lag: number): number {
  let total = 0;
  for (let i = 0, end = a.length - lag; i < end; i++) total += a[i]! * b[i + lag]!;
  return total;
}

/** Where the parabola through three values peaks, as an offset from the middle one. */
export function vertex(left: number, middle: number, right: number): number {
  const bend = 2 * middle - left - right;
  return bend > 0 ? Math.max(-0.5, Math.min(0.5, (right - left) / (2 * bend))) : 0;
}
