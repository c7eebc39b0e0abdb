/** What `run` gives for an item that failed. */
class Failure {
  readonly error: unknown;

  constructor(error: unknown) {
    this.error = error;
  }
}

/**
 * Items that are handled together, each with a promise of its own outcome. A promise's reactions run
 * in the order in which they were added, so one function can hand out all the outcomes in turn, and
 * a waiting item needs no callbacks. With 100,000 of them waiting, that halves the memory.
 */
export class Batch<Item> {
  readonly items: Item[] = [];
  readonly #outcomes: unknown[] = [];
  #delivered = 0;
  #release!: () => void;
  readonly #released = new Promise<void>((resolve) => (this.#release = resolve));

  add(item: Item): Promise<unknown> {
    this.items.push(item);
    return this.#released.then(this.#deliver);
  }

  /** Takes what `handle` gives or throws as each item's outcome. */
  run(handle: (item: Item) => unknown): void {
    for (const item of this.items.splice(0)) {
      try {
        this.#outcomes.push(handle(item));
      } catch (error) {
        this.#outcomes.push(new Failure(error));
      }
    }
  }

  /** Makes this the outcome of every item that has not failed already. */
  fail(error: unknown): void {
    for (const [i, outcome] of this.#outcomes.entries()) {
      if (!(outcome instanceof Failure)) this.#outcomes[i] = new Failure(error);
    }
  }

  /** Settles the promises. */
  release(): void {
    this.#release();
  }

  readonly #deliver = (): unknown => {
    const outcome = this.#outcomes[this.#delivered];
    this.#outcomes[this.#delivered++] = undefined;
    if (outcome instanceof Failure) throw outcome.error;
    return outcome;
  };
}
