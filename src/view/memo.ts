/** Keeps the last thing that was worked out, since a page asks about one moment many times. */
export class Memo<T> {
  #last: { key: string; value: T } | undefined;

  get(key: string, make: () => T): T {
    if (this.#last?.key !== key) this.#last = { key, value: make() };
    return this.#last.value;
  }
}
