// Reads what PackWriter wrote, in place. The bytes must have passed their checksum.
import { GroovelogError } from '../errors.js';

/** Field names, types and authors come again and again, and making a string is the dear part. */
const recent = Array.from({ length: 1024 }, () => '');

export class PackReader {
  readonly #bytes: Buffer;
  #at: number;

  constructor(bytes: Buffer, start: number) {
    this.#bytes = bytes;
    this.#at = start;
  }

  /** Gives the number of values that follow. */
  array(): number {
    const type = this.#bytes[this.#at++]!;
    return type < 0xa0 ? type - 0x90 : this.#count(type === 0xdd);
  }

  /** Lists and objects come frozen. */
  value(): unknown {
    const type = this.#bytes[this.#at++]!;
    if (type < 0x80) return type;
    if (type < 0x90) return this.#object(type - 0x80);
    if (type < 0xa0) return this.#list(type - 0x90);
    if (type < 0xc0) return this.#shortText(type - 0xa0);
    switch (type) {
      case 0xc0:
        return null;
      case 0xc2:
      case 0xc3:
        return type === 0xc3;
      case 0xcb:
        return this.#bytes.readDoubleBE((this.#at += 8) - 8);
      case 0xcd:
      case 0xce:
        return this.#count(type === 0xce);
      case 0xda:
      case 0xdb:
        return this.#text(this.#count(type === 0xdb));
      case 0xdc:
      case 0xdd:
        return this.#list(this.#count(type === 0xdd));
      case 0xde:
      case 0xdf:
        return this.#object(this.#count(type === 0xdf));
      default:
        throw new GroovelogError('unsupported', `an event holds MessagePack type ${type}`);
    }
  }

  #count(isWide: boolean): number {
    const bytes = this.#bytes;
    const count = (bytes[this.#at++]! << 8) | bytes[this.#at++]!;
    return isWide ? count * 0x10000 + this.#count(false) : count;
  }

  #object(size: number): object {
    const object: Record<string, unknown> = {};
    for (let i = 0; i < size; i++) object[this.value() as string] = this.value();
    return Object.freeze(object);
  }

  #list(length: number): readonly unknown[] {
    const list: unknown[] = [];
    for (let i = 0; i < length; i++) list.push(this.value());
    return Object.freeze(list);
  }

  #shortText(length: number): string {
    if (length === 0) return '';
    const bytes = this.#bytes;
    const at = this.#at;
    const slot =
      (bytes[at]! * 131 +
        bytes[at + (length >> 1)]! * 17 +
        bytes[at + length - 1]! * 5 +
        length * 41) &
      1023;
    const known = recent[slot]!;
    let same = 0;
    // Text that is not ASCII is never remembered, so here a character is a byte.
    if (known.length === length)
      while (same < length && known.charCodeAt(same) === bytes[at + same]) same++;
    if (same === length) {
      this.#at += length;
      return known;
    }
    const text = this.#text(length);
    if (text.length === length) recent[slot] = text;
    return text;
  }

  #text(length: number): string {
    return this.#bytes.toString('utf8', this.#at, (this.#at += length));
  }
}
