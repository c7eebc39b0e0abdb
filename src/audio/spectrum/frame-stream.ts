import { finite } from '../samples.js';
import type { FrameTransform } from './frame-transform.js';

/** Enough frames to fill the kernel's lanes, and few enough to stay in the cache. */
const BATCH_SAMPLES = 2 ** 17;
const MIN_BATCH_FRAMES = 8;

/** Transforms one channel of a stream, in frames that are `hop` apart and no further than their size. */
export class FrameStream {
  readonly #transform: FrameTransform;
  readonly #hop: number;
  readonly #onRows: (rows: Float32Array) => void;
  readonly #samples: Float32Array;
  readonly #rows: Float32Array;
  #filled: number;
  #given = 0;

  /** The first frame starts `lead` samples of silence before the stream. Rows are lent to `onRows`. */
  constructor(
    transform: FrameTransform,
    hop: number,
    lead: number,
    onRows: (rows: Float32Array) => void,
  ) {
    const batch = Math.max(BATCH_SAMPLES / transform.size, MIN_BATCH_FRAMES);
    this.#transform = transform;
    this.#hop = hop;
    this.#onRows = onRows;
    this.#samples = new Float32Array((batch - 1) * hop + transform.size);
    this.#rows = new Float32Array(batch * transform.width);
    this.#filled = lead;
  }

  /** Takes every `stride`-th sample. One that is not finite counts as 0. */
  push(samples: Float32Array, stride = 1): void {
    const held = this.#samples;
    for (let at = 0; at < samples.length;) {
      let filled = this.#filled;
      for (; filled < held.length && at < samples.length; at += stride)
        held[filled++] = finite(samples[at]!);
      this.#filled = filled;
      if (filled === held.length) this.#advance(Infinity);
    }
  }

  /** Goes on into silence until `count` frames have been given in all. */
  end(count: number): void {
    while (this.#given < count) this.#advance(count - this.#given);
  }

  #advance(most: number): void {
    const rows = this.#rows.subarray(0, most * this.#transform.width);
    const count = rows.length / this.#transform.width;
    this.#transform.run(this.#samples.subarray(0, this.#filled), this.#hop, rows);
    this.#samples.copyWithin(0, count * this.#hop);
    this.#filled = Math.max(0, this.#filled - count * this.#hop);
    this.#given += count;
    this.#onRows(rows);
  }
}
