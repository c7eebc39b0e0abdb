// Cuts a stream of bytes into bencoded dictionaries. It looks at a byte once, wherever packets end.
import { GroovelogError, quote } from '../../errors.js';
import { MAX_DEPTH, type MessageLimits } from './limits.js';
import { tooDeep } from './message.js';

/** What comes next in an open list or dictionary. */
type Slot = 'item' | 'key' | 'value';

const NOTHING = new Uint8Array(0);
/** Of -(2 ** 53 - 1). */
const MAX_DIGITS = 17;

const isDigit = (character: string) => character >= '0' && character <= '9';

export class Framer {
  readonly #limits: MessageLimits;
  readonly #open: Slot[] = [];
  #reading: 'start' | 'integer' | 'length' | 'string' = 'start';
  #digits = '';
  /** Bytes of a string that are still to come. */
  #remaining = 0;
  #values = 0;
  /** Bytes of this message so far. */
  #size = 0;
  /** The part of it that came in earlier chunks, with room to grow. */
  #kept = NOTHING;

  constructor(limits: MessageLimits) {
    this.#limits = limits;
  }

  get isWithinMessage(): boolean {
    return this.#size > 0;
  }

  /** Gives each message that this chunk completes. Once it has thrown, the stream cannot be read on. */
  *push(chunk: Uint8Array): Generator<Uint8Array> {
    let start = 0;
    for (let at = 0; at < chunk.length;) {
      if (this.#reading === 'string') at += this.#skip(chunk.length - at);
      else this.#take(String.fromCharCode(chunk[at++]!));
      if (this.#open.length > 0) continue;
      const message = this.#size === 0 ? NOTHING : this.#keep(chunk.subarray(start, at));
      [this.#kept, this.#size, this.#values, start] = [NOTHING, 0, 0, at];
      if (message.length > 0) yield message;
    }
    this.#keep(chunk.subarray(start));
  }

  /** Adds the latest bytes that were read, and gives the message so far. */
  #keep(bytes: Uint8Array): Uint8Array {
    if (this.#size > this.#kept.length) {
      const larger = new Uint8Array(Math.max(this.#size, 2 * this.#kept.length));
      larger.set(this.#kept);
      this.#kept = larger;
    }
    this.#kept.set(bytes, this.#size - bytes.length);
    return this.#kept.subarray(0, this.#size);
  }

  #skip(available: number): number {
    const count = Math.min(available, this.#remaining);
    this.#size += count;
    this.#remaining -= count;
    if (this.#remaining === 0) this.#reading = 'start';
    return count;
  }

  #take(character: string): void {
    // `echo` and a terminal end a message with a newline.
    if (this.#size === 0 && (character === '\n' || character === '\r')) return;
    this.#checkSize(++this.#size);
    if (this.#reading === 'start') this.#start(character);
    else if (character === (this.#reading === 'integer' ? 'e' : ':')) this.#endNumber(character);
    else if (!isDigit(character) && !(character === '-' && this.#digits === ''))
      throw this.#expected('a digit', character);
    else if ((this.#digits += character).length > MAX_DIGITS) throw tooLarge();
  }

  #start(character: string): void {
    const slot = this.#open.at(-1);
    // This is also what keeps a web page out: nothing after an HTTP request's first word is read.
    if (slot === undefined && character !== 'd') throw this.#expected('a dictionary', character);
    if (character === 'e' && slot !== 'value') return void this.#open.pop();
    if (slot === 'key' && !isDigit(character)) throw this.#expected('a key', character);
    if (slot === 'key' || slot === 'value')
      this.#open[this.#open.length - 1] = slot === 'key' ? 'value' : 'key';
    const { values } = this.#limits;
    if (++this.#values > values)
      throw new GroovelogError('out_of_range', `the message has more than ${values} values`);

    if (isDigit(character)) [this.#reading, this.#digits] = ['length', character];
    else if (character === 'i') [this.#reading, this.#digits] = ['integer', ''];
    else if (character !== 'd' && character !== 'l') throw this.#expected('a value', character);
    else if (this.#open.push(character === 'd' ? 'key' : 'item') > MAX_DEPTH) throw tooDeep();
  }

  #endNumber(character: string): void {
    if (this.#digits === '' || this.#digits === '-') throw this.#expected('a digit', character);
    const number = Number(this.#digits);
    if (!Number.isSafeInteger(number)) throw tooLarge();
    this.#remaining = this.#reading === 'length' ? number : 0;
    this.#checkSize(this.#size + this.#remaining);
    this.#reading = this.#remaining > 0 ? 'string' : 'start';
  }

  #checkSize(size: number): void {
    const { bytes } = this.#limits;
    if (size > bytes)
      throw new GroovelogError('out_of_range', `the message is longer than ${bytes} bytes`);
  }

  #expected(what: string, found: string): GroovelogError {
    const cause = `expected ${what} at byte ${this.#size - 1}, not ${quote(found)}`;
    return new GroovelogError('invalid_argument', `the message is not bencode: ${cause}`);
  }
}

const tooLarge = () =>
  new GroovelogError('out_of_range', 'the message has an integer of more than 53 bits');
