// Writes the part of MessagePack that JSON-like data needs. An event is a few dozen bytes, where a
// general library spends most of its time on setting up and on arrays that are made only to be packed.
const CHUNK_BYTES = 64 * 1024;
/** A type byte, and the longest number or length that follows one. */
const MAX_HEAD_BYTES = 9;

/** Where a record lies. */
export interface Slice {
  readonly bytes: Buffer;
  readonly start: number;
  readonly end: number;
}

export class PackWriter {
  #bytes = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  #start = 0;
  #end = 0;

  /** Starts a record, and drops any that was left unfinished. */
  begin(): void {
    this.#end = this.#start;
  }

  /** Ends the record with `spare` bytes for the caller to fill. It is never written to again. */
  finish(spare: number): Slice {
    this.#reserve(spare);
    const record = { bytes: this.#bytes, start: this.#start, end: this.#end + spare };
    this.#start = record.end;
    if (this.#bytes.length > CHUNK_BYTES) {
      this.#bytes = Buffer.allocUnsafeSlow(CHUNK_BYTES);
      this.#start = 0;
    }
    return record;
  }

  /** `length` values must follow. */
  array(length: number): void {
    this.#head(length, 0x90, 16, 0xdc);
  }

  value(value: unknown): void {
    if (typeof value === 'number') return this.number(value);
    if (typeof value === 'string') return this.text(value);
    if (Array.isArray(value)) {
      this.array(value.length);
      for (const item of value) this.value(item);
    } else if (typeof value === 'object' && value !== null) {
      this.#head(Object.keys(value).length, 0x80, 16, 0xde);
      for (const key in value) {
        this.text(key);
        this.value((value as Record<string, unknown>)[key]);
      }
    } else {
      this.#reserve(1);
      this.#bytes[this.#end++] = value === true ? 0xc3 : value === false ? 0xc2 : 0xc0;
    }
  }

  number(value: number): void {
    if (value >>> 0 === value) return this.#head(value, 0, 128, 0xcd);
    this.#reserve(MAX_HEAD_BYTES);
    this.#bytes[this.#end] = 0xcb;
    this.#end = this.#bytes.writeDoubleBE(value, this.#end + 1);
  }

  text(text: string): void {
    if (text.length < 32 && this.#shortAscii(text)) return;
    const length = Buffer.byteLength(text);
    this.#head(length, 0xa0, 32, 0xda);
    this.#reserve(length);
    this.#end += this.#bytes.write(text, this.#end, length);
  }

  #shortAscii(text: string): boolean {
    this.#reserve(1 + text.length);
    const bytes = this.#bytes;
    let at = this.#end;
    bytes[at++] = 0xa0 + text.length;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 127) return false;
      bytes[at++] = code;
    }
    this.#end = at;
    return true;
  }

  /** Below `limit` the count is added to `short`. Else it follows `wide`, or `wide + 1` in 32 bits. */
  #head(count: number, short: number, limit: number, wide: number): void {
    this.#reserve(MAX_HEAD_BYTES);
    const bytes = this.#bytes;
    if (count < limit) {
      bytes[this.#end++] = short + count;
      return;
    }
    const size = count < 0x10000 ? 2 : 4;
    bytes[this.#end++] = size === 2 ? wide : wide + 1;
    for (let shift = 8 * (size - 1); shift >= 0; shift -= 8) bytes[this.#end++] = count >>> shift;
  }

  #reserve(count: number): void {
    if (this.#end + count <= this.#bytes.length) return;
    const size = Math.max(CHUNK_BYTES, 2 * (this.#end - this.#start) + count);
    const bytes = Buffer.allocUnsafeSlow(size);
    this.#end = this.#bytes.copy(bytes, 0, this.#start, this.#end);
    this.#start = 0;
    this.#bytes = bytes;
  }
}
