import { PeakReducer } from './peak-reducer.js';

/** Columns kept for each pixel, at the most. The fewest is half, so an edge is off by 1/32 of a pixel. */
const FINENESS = 32;

/**
 * Reduces a stream of unknown length to a given number of pixels, in one pass and in fixed memory.
 * Whenever the columns that it keeps run out, it joins them in pairs.
 */
export class FittedPeaks {
  readonly #width: number;
  readonly #step: number;
  readonly #columns: Float32Array;
  #reducer: PeakReducer;
  #perColumn = 1;
  /** The numbers in `#columns` that are settled. The reducer's page comes after them. */
  #held = 0;
  #frames = 0;

  constructor(channelCount: number, width: number) {
    this.#width = width;
    this.#step = 2 * channelCount;
    this.#columns = new Float32Array(FINENESS * width * this.#step);
    this.#reducer = new PeakReducer(channelCount, 1, FINENESS * width);
  }

  push(samples: Float32Array): void {
    const channelCount = this.#step / 2;
    while (samples.length > 0) {
      const room = FINENESS * this.#width * this.#perColumn - this.#frames;
      const part = samples.subarray(0, room * channelCount);
      samples = samples.subarray(part.length);
      this.#frames += part.length / channelCount;
      for (const page of this.#reducer.push(part)) this.#halve(page);
    }
  }

  /** Peaks as a PeakReducer lays them out, for pixels that span `frames` in all; NaN past the audio. */
  fit(frames: number): Float32Array {
    const rest = this.#reducer.rest();
    this.#columns.set(rest, this.#held);
    const count = (this.#held + rest.length) / this.#step;
    const perPixel = frames / this.#width;
    const peaks = new Float32Array(this.#width * this.#step).fill(Number.NaN);
    const edge = (x: number) => Math.round((x * perPixel) / this.#perColumn);
    for (let x = 0; x < this.#width && x * perPixel < this.#frames; x++) {
      const first = Math.min(perPixel < 1 ? Math.floor(x * perPixel) : edge(x), count - 1);
      const isLast = x + 1 === this.#width || (x + 1) * perPixel >= this.#frames;
      const end = isLast ? count : perPixel < 1 ? first + 1 : Math.max(edge(x + 1), first + 1);
      this.#join(first, end, peaks, x);
    }
    return peaks;
  }

  #halve(page: Float32Array): void {
    this.#columns.set(page, this.#held);
    const half = (FINENESS * this.#width) / 2;
    for (let i = 0; i < half; i++) this.#join(2 * i, 2 * i + 2, this.#columns, i);
    this.#held = half * this.#step;
    this.#perColumn *= 2;
    this.#reducer = new PeakReducer(this.#step / 2, this.#perColumn, half);
  }

  #join(first: number, end: number, target: Float32Array, index: number): void {
    const columns = this.#columns;
    const step = this.#step;
    for (let i = 0; i < step; i += 2) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = first * step + i; at < end * step; at += step) {
        low = Math.min(low, columns[at]!);
        high = Math.max(high, columns[at + 1]!);
      }
      target[index * step + i] = low;
      target[index * step + i + 1] = high;
    }
  }
}
