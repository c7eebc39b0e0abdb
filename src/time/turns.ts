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

/** Runs `work` on each item, `limit` at a time. A failure stops it, once the running ones end. */
export async function forEachAtOnce<T>(
  items: Iterable<T> | AsyncIterable<T>,
  limit: number,
  work: (item: T) => Promise<unknown>,
): Promise<void> {
  const errors: unknown[] = [];
  let running = 0;
  let onEnd = () => {};
  const fewerThan = async (count: number) => {
    while (running >= count) await new Promise<void>((resolve) => (onEnd = resolve));
  };
  try {
    for await (const item of items) {
      await fewerThan(limit);
      if (errors.length > 0) break;
      running++;
      void work(item)
        .catch((error) => errors.push(error))
        .finally(() => {
          running--;
          onEnd();
        });
    }
  } finally {
    await fewerThan(1);
  }
  if (errors.length > 0) throw errors[0];
}
