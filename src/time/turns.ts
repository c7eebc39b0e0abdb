const ignore = () => {};

/** Runs work one piece at a time, in the order of the calls. */
export class Turns {
  /** The pieces that are running or waiting. */
  size = 0;
  #last: Promise<void> = Promise.resolve();

  /** Resolves once the pieces taken so far have ended, however they did. */
  get idle(): Promise<void> {
    return this.#last;
  }

  take<T>(work: () => T | Promise<T>): Promise<T> {
    this.size++;
    const result = this.#last.then(work).finally(() => this.size--);
    this.#last = result.then(ignore, ignore);
    return result;
  }
}
