/** Lines that have come, and wait to be read by one reader. */
export class LineQueue {
  readonly #lines: string[] = [];
  #next = 0;
  #hasEnded = false;
  #wake: (() => void) | undefined;

  get size(): number {
    return this.#lines.length - this.#next;
  }

  push(line: string): void {
    this.#lines.push(line);
    this.#wake?.();
  }

  end(): void {
    this.#hasEnded = true;
    this.#wake?.();
  }

  /** Undefined at the end. */
  async read(): Promise<string | undefined> {
    while (this.size === 0 && !this.#hasEnded)
      await new Promise<void>((resolve) => (this.#wake = resolve));
    if (this.size === 0) return undefined;
    const line = this.#lines[this.#next++];
    if (this.size === 0) this.clear();
    return line;
  }

  clear(): void {
    this.#lines.length = this.#next = 0;
  }
}
