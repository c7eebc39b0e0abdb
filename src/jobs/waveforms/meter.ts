import type { Progress } from '../../actors/job-protocol.js';

/** A batch's progress, in files. The total was counted beforehand, so it may turn out to be off. */
export class Meter {
  total = 0;
  readonly #onProgress: ((progress: Progress) => void) | undefined;
  /** How far along each of the files under way is. */
  readonly #shares = new Map<string, number>();
  #finished = 0;

  constructor(onProgress?: (progress: Progress) => void) {
    this.#onProgress = onProgress;
  }

  advance(name: string, share: number): void {
    // Decoding is not the last step.
    this.#shares.set(name, 0.99 * share);
    this.#report();
  }

  finish(name: string): void {
    this.#shares.delete(name);
    this.#finished++;
    this.#report();
  }

  end(): void {
    if (this.#finished >= this.total) return;
    this.total = this.#finished;
    this.#report();
  }

  #report(): void {
    let done = this.#finished;
    for (const share of this.#shares.values()) done += share;
    this.#onProgress?.({ done, total: Math.max(this.total, this.#finished + this.#shares.size) });
  }
}
