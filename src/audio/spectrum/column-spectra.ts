import { FrameStream } from './frame-stream.js';
import type { FrameTransform } from './frame-transform.js';

/** Fits a mono stream of known length into columns, each the mean of the frames centred in it. */
export class ColumnSpectra {
  readonly #stream: FrameStream;
  readonly #width: number;
  readonly #hop: number;
  readonly #perColumn: number;
  readonly #sums: Float32Array;
  readonly #counts: Uint32Array;
  #frame = 0;
  #length = 0;

  /** The columns span `length` samples. The stream may stop short of that. */
  constructor(transform: FrameTransform, length: number, columns: number) {
    this.#width = transform.width;
    this.#perColumn = length / columns;
    // Frames overlap by at least three quarters, so that a click counts the same wherever it falls.
    this.#hop = Math.min(Math.max(Math.floor(this.#perColumn), 1), transform.size / 4);
    this.#sums = new Float32Array(columns * transform.width);
    this.#counts = new Uint32Array(columns);
    this.#stream = new FrameStream(transform, this.#hop, transform.size / 2, (rows) =>
      this.#add(rows),
    );
  }

  push(samples: Float32Array): void {
    this.#length += samples.length;
    this.#stream.push(samples);
  }

  /** One row of the transform for each column. */
  end(): Float32Array {
    this.#stream.end(Math.ceil(this.#length / this.#hop));
    const width = this.#width;
    for (const [column, count] of this.#counts.entries()) {
      const at = column * width;
      for (let i = at; count > 1 && i < at + width; i++) this.#sums[i]! /= count;
      // With fewer samples than columns, each is drawn several times.
      if (count === 0 && column * this.#perColumn < this.#length)
        this.#sums.copyWithin(at, at - width, at);
    }
    return this.#sums;
  }

  #add(rows: Float32Array): void {
    const sums = this.#sums;
    const width = this.#width;
    for (let row = 0; row < rows.length; row += width) {
      const column = Math.floor((this.#frame++ * this.#hop) / this.#perColumn);
      this.#counts[column]!++;
      for (let i = 0, at = column * width; i < width; i++) sums[at + i]! += rows[row + i]!;
    }
  }
}
