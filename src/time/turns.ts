/** Runs work one piece at a time, in the order of the calls. */
export class Turns {
  /** The pieces that are running or waiting. */
  size = 0;
  #last: Promise<unknown> = Promise.resolve();

  take<T>(work: () => Promise<T>): Promise<T> {
    this.size++;
    const result = this.#last.then(work).finally(() => this.size--);
    this.#last = result.catch(() => {});
    return result;
  }
}
