/** The latest items that have not been taken. Its size is bounded, whether or not anyone takes them. */
export class Backlog<T> {
  readonly #capacity: number;
  #items: T[] = [];
  /** Items pushed out since the last `take`. Modulo the capacity, it is the oldest item's place. */
  #overwritten = 0;
  #missed = 0;
  #isWanted = false;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** Items that were pushed out. A program that has never taken any has missed none. */
  get missed(): number {
    return this.#isWanted ? this.#missed + this.#overwritten : 0;
  }

  add(item: T): void {
    if (this.#items.length < this.#capacity) this.#items.push(item);
    else this.#items[this.#overwritten++ % this.#capacity] = item;
  }

  take(): T[] {
    const items = this.#items;
    const oldest = this.#overwritten % this.#capacity;
    this.#missed += this.#overwritten;
    this.#overwritten = 0;
    this.#items = [];
    this.#isWanted = true;
    return oldest === 0 ? items : items.slice(oldest).concat(items.slice(0, oldest));
  }
}
