import { backend } from '../kernels.js';
import type { FilterBank } from './filter-bank.js';
import { COMPLEX, POWER } from './transform.js';

export const MIN_SIZE = 64;
export const MAX_SIZE = 2 ** 20;

export interface TransformOptions {
  removeDc?: boolean;
  /** One of the kinds in transform.ts. The default, and what a bank needs, is the power. */
  spectrum?: number;
  bank?: FilterBank;
}

const NO_BANK: FilterBank = { spans: new Uint32Array(0), weights: new Float32Array(0) };

/** Turns frames of one size into rows of numbers. It holds the tables, and no state. */
export class FrameTransform {
  readonly size: number;
  /** Numbers in a row. */
  readonly width: number;
  readonly #halfWindow: Float32Array;
  readonly #twiddles: Float32Array;
  readonly #options: Required<TransformOptions>;

  constructor(
    window: Float32Array,
    { removeDc = false, spectrum = POWER, bank = NO_BANK }: TransformOptions,
  ) {
    const size = (this.size = window.length);
    this.width = bank.spans.length / 2 || (size / 2 + 1) * (spectrum === COMPLEX ? 2 : 1);
    this.#halfWindow = window.map((value) => value / 2);
    this.#twiddles = new Float32Array(2 * size).map((_, i) =>
      (i % 2 === 0 ? Math.cos : Math.sin)((-2 * Math.PI * (i >> 1)) / size),
    );
    this.#options = { removeDc, spectrum, bank };
  }

  /** Fills `rows`, from frames that start `hop` apart. Silence follows the samples. */
  run(samples: Float32Array, hop: number, rows: Float32Array): void {
    const count = rows.length / this.width;
    const whole = Math.min(count, wholeFrames(samples.length, this.size, hop));
    this.#run(samples, hop, rows.subarray(0, whole * this.width));
    if (whole === count) return;
    const tail = new Float32Array((count - whole - 1) * hop + this.size);
    tail.set(samples.subarray(whole * hop, whole * hop + tail.length));
    this.#run(tail, hop, rows.subarray(whole * this.width));
  }

  #run(samples: Float32Array, hop: number, rows: Float32Array): void {
    const { removeDc, spectrum, bank } = this.#options;
    const { transformFrames } = backend().kernels;
    transformFrames(
      this.#halfWindow,
      this.#twiddles,
      removeDc,
      spectrum,
      bank.spans,
      bank.weights,
      samples,
      hop,
      rows,
    );
  }
}

export function wholeFrames(length: number, size: number, hop: number): number {
  return length < size ? 0 : Math.floor((length - size) / hop) + 1;
}
