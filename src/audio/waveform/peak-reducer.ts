import { backend } from '../kernels.js';

/**
 * Reduces a stream of frames to pages of columns, laid out as `columnPeaks` lays them out. Chunks
 * may end anywhere between two frames.
 */
export class PeakReducer {
  readonly #channelCount: number;
  readonly #framesPerColumn: number;
  readonly #pageFrames: number;
  readonly #pageLength: number;
  readonly #spare: Float32Array;
  #page: Float32Array | undefined;
  /** Frames that have gone into the current page. */
  #filled = 0;

  constructor(channelCount: number, framesPerColumn: number, columnsPerPage: number) {
    this.#channelCount = channelCount;
    this.#framesPerColumn = framesPerColumn;
    this.#pageFrames = framesPerColumn * columnsPerPage;
    this.#pageLength = 2 * channelCount * columnsPerPage;
    this.#spare = new Float32Array(2 * channelCount);
  }

  /** Yields each page that these frames complete. The caller owns it. */
  *push(samples: Float32Array): Generator<Float32Array, void> {
    const { columnPeaks } = backend().kernels;
    const channelCount = this.#channelCount;
    const perColumn = this.#framesPerColumn;
    while (samples.length >= channelCount) {
      const page = (this.#page ??= new Float32Array(this.#pageLength));
      const begun = this.#filled % perColumn;
      const room = begun > 0 ? perColumn - begun : this.#pageFrames - this.#filled;
      const frames = Math.min(room, Math.floor(samples.length / channelCount));
      const part = samples.subarray(0, frames * channelCount);
      const peaks = begun > 0 ? this.#spare : page.subarray(this.#columnStart);
      columnPeaks(part, channelCount, perColumn, peaks);
      if (begun > 0) this.#widenColumn(page, peaks);

      samples = samples.subarray(part.length);
      this.#filled += frames;
      if (this.#filled === this.#pageFrames) yield this.#turnPage(page);
    }
  }

  /** Yields the last page, if one is begun, as if silence filled it. */
  *end(): Generator<Float32Array, void> {
    if (!this.#page) return;
    this.#widenColumn(this.#page, this.#spare.fill(0));
    yield this.#turnPage(this.#page);
  }

  /** The columns of a page that is not complete. The last covers only the frames that it has. */
  rest(): Float32Array {
    const columns = Math.ceil(this.#filled / this.#framesPerColumn);
    return this.#page?.subarray(0, 2 * this.#channelCount * columns) ?? new Float32Array(0);
  }

  get #columnStart(): number {
    return 2 * this.#channelCount * Math.floor(this.#filled / this.#framesPerColumn);
  }

  #widenColumn(page: Float32Array, peaks: Float32Array): void {
    for (let i = 0, at = this.#columnStart; i < peaks.length; i += 2, at += 2) {
      page[at] = Math.min(page[at]!, peaks[i]!);
      page[at + 1] = Math.max(page[at + 1]!, peaks[i + 1]!);
    }
  }

  #turnPage(page: Float32Array): Float32Array {
    this.#page = undefined;
    this.#filled = 0;
    return page;
  }
}
