/** Reads bits from the most significant down. Past the end it reads zeros, and `overran` says so. */
export class BitReader {
  /** In bits. */
  position: number;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array, position: number) {
    this.#bytes = bytes;
    this.position = position;
  }

  get overran(): boolean {
    return this.position > 8 * this.#bytes.length;
  }

  /** Up to 48 bits. */
  read(count: number): number {
    if (count > 24) return this.read(count - 24) * 2 ** 24 + this.read(24);
    const value = (this.#peek() >>> 1) >>> (31 - count);
    this.position += count;
    return value;
  }

  readSigned(count: number): number {
    const value = this.read(count);
    return value >= 2 ** (count - 1) ? value - 2 ** count : value;
  }

  /** Counts the zeros before the next one, and passes that too. */
  readUnary(): number {
    const start = this.position;
    let bits;
    while ((bits = this.#peek()) === 0 && !this.overran) this.position += 25;
    this.position += Math.clz32(bits) + 1;
    return this.position - start - 1;
  }

  /** At least 25 bits of the stream, and then zeros. */
  #peek(): number {
    const bytes = this.#bytes;
    const at = this.position >>> 3;
    const word =
      (bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!;
    return word << (this.position & 7);
  }
}
