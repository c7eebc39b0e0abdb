/** Packs bits from the least significant up, as VP8L reads them. `bytes` must have the room. */
export class BitWriter {
  readonly #bytes: Uint8Array;
  #next: number;
  #bits = 0;
  #used = 0;

  constructor(bytes: Uint8Array, start: number) {
    this.#bytes = bytes;
    this.#next = start;
  }

  /** `count` is at most 24. */
  write(value: number, count: number): void {
    let bits = this.#bits | (value << this.#used);
    let used = this.#used + count;
    for (; used >= 8; used -= 8, bits >>>= 8) this.#bytes[this.#next++] = bits;
    this.#bits = bits;
    this.#used = used;
  }

  /** Pads to a whole byte, and gives the offset of the end. */
  end(): number {
    this.write(0, -this.#used & 7);
    return this.#next;
  }
}
