import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 10;

/** Lets long work on the calling thread give way to the event loop, report progress and be stopped. */
export class Pace {
  readonly #options;
  #sliceEnd = 0;

  constructor(options: {
    signal?: AbortSignal;
    onProgress?: (progress: { done: number; total: number }) => void;
  }) {
    this.#options = options;
  }

  /** Whether it is time to `pause`. */
  get isDue(): boolean {
    return performance.now() > this.#sliceEnd;
  }

  async pause(done: number, total: number): Promise<void> {
    this.#options.onProgress?.({ done, total });
    await setImmediate();
    this.#options.signal?.throwIfAborted();
    this.#sliceEnd = performance.now() + SLICE_MS;
  }
}
