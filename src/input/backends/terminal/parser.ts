// Reads keys from a terminal's bytes, in the legacy encoding and in the kitty keyboard protocol:
//   CSI key:shifted:base ; modifiers:action u
// It keeps its place between chunks, and allocates nothing.
import { codeOf } from '../../key-codes.js';
import { BY_CHARACTER, BY_LETTER, BY_NUMBER } from './keys.js';

export interface TerminalListener {
  key(code: number, state: 0 | 1): void;
  interrupt(): void;
  /** The window has lost the keyboard, so releases will not come. */
  blur(): void;
  /** The terminal has answered the last of the queries. */
  answered(): void;
}

const byteOf = (character: string) => character.charCodeAt(0);
const [ETX, ESC] = [3, 27];
const [CSI, SS3, QUERY, COLON, SEMICOLON] = ['[', 'O', '?', ':', ';'].map(byteOf);
const [U, TILDE, ATTRIBUTES, FOCUS_OUT, CURSOR] = ['u', '~', 'c', 'O', 'R'].map(byteOf);
const [ESCAPE, KEY_C] = [codeOf('Escape'), codeOf('KeyC')];
const [REPEAT, RELEASE] = [2, 3];
const [CTRL, LOCKS] = [4, 64 | 128];
/** The protocol's flags for reporting actions, and for doing so with every key. */
const RELEASE_FLAGS = 2 | 8;
/** Parts in a parameter, and so the places of those that matter. */
const PARTS = 3;
const [NUMBER, BASE, MODIFIERS, ACTION] = [0, 2, PARTS, PARTS + 1];

export class TerminalParser {
  readonly #listener: TerminalListener;
  readonly #numbers = new Int32Array(2 * PARTS);
  #state: 'ground' | 'escape' | 'csi' | 'ss3' = 'ground';
  #parameter = 0;
  #part = 0;
  /** The `?` or the like that marks a sequence as no key, or 0. */
  #marker = 0;
  #hasReleases = false;

  constructor(listener: TerminalListener) {
    this.#listener = listener;
  }

  /** Whether the last byte was either the Escape key or the start of a sequence. */
  get isUnsure(): boolean {
    return this.#state === 'escape';
  }

  /** Nothing has followed, so it was the key. */
  giveUp(): void {
    if (this.#state !== 'escape') return;
    this.#state = 'ground';
    this.#tap(ESCAPE);
  }

  feed(byte: number): void {
    const state = this.#state;
    this.#state = 'ground';
    if (byte === ETX) {
      this.#listener.interrupt();
    } else if (byte === ESC) {
      if (state === 'escape') this.#tap(ESCAPE);
      this.#state = 'escape';
    } else if (state === 'escape' && (byte === CSI || byte === SS3)) {
      this.#state = byte === CSI ? 'csi' : 'ss3';
      this.#numbers.fill(0);
      this.#parameter = this.#part = this.#marker = 0;
    } else if (state === 'ground' || state === 'escape' || byte < 0x20) {
      // After an escape, this is the key with Alt.
      this.#tap(BY_CHARACTER.get(byte));
    } else if (byte < 0x40) {
      this.#state = state;
      this.#gather(byte);
    } else if (state === 'ss3') {
      this.#tap(BY_LETTER.get(byte));
    } else if (byte === CSI) {
      // The Linux console sends F1 to F5 as `CSI [ A` to `CSI [ E`. The letter is no key of its own.
      this.#state = state;
      this.#marker = byte;
    } else {
      this.#finish(byte);
    }
  }

  #gather(byte: number): void {
    if (byte === SEMICOLON) {
      this.#parameter++;
      this.#part = 0;
    } else if (byte === COLON) {
      this.#part++;
    } else if (byte < 0x30 || byte > 0x39) {
      this.#marker = byte;
    } else if (this.#parameter < 2 && this.#part < PARTS) {
      const at = this.#parameter * PARTS + this.#part;
      this.#numbers[at] = Math.min(this.#numbers[at]! * 10 + byte - 0x30, 2 ** 24);
    }
  }

  #finish(last: number): void {
    const numbers = this.#numbers;
    const number = numbers[NUMBER]!;
    if (this.#marker === QUERY) {
      if (last === U) this.#hasReleases = (number & RELEASE_FLAGS) === RELEASE_FLAGS;
      if (last === ATTRIBUTES) this.#listener.answered();
    } else if (this.#marker === CSI) {
      if (last >= 65 && last <= 69) this.#tap(BY_NUMBER.get(last - 65 + 11));
    } else if (this.#marker !== 0 || (last === CURSOR && number > 1)) {
      // A mouse or cursor report that the host asked for.
    } else if (last === FOCUS_OUT) {
      this.#listener.blur();
    } else if (last === U) {
      this.#act(BY_CHARACTER.get(numbers[BASE] || number), number === 99);
    } else {
      this.#act(last === TILDE ? BY_NUMBER.get(number) : BY_LETTER.get(last), false);
    }
  }

  /** Ctrl-C is the key that types a c; on a layout with no Latin letters, it is the key in its place. */
  #act(code: number | undefined, typesC: boolean): void {
    const action = this.#numbers[ACTION];
    const hasCtrl = ((this.#numbers[MODIFIERS]! - 1) & ~LOCKS) === CTRL;
    const isC = typesC || (code === KEY_C && this.#numbers[NUMBER]! > 127);
    if (action === REPEAT) return;
    if (action !== RELEASE && hasCtrl && isC) this.#listener.interrupt();
    else if (code && this.#hasReleases) this.#listener.key(code, action === RELEASE ? 0 : 1);
    else if (action !== RELEASE) this.#tap(code);
  }

  #tap(code: number | undefined): void {
    if (!code) return;
    this.#listener.key(code, 1);
    this.#listener.key(code, 0);
  }
}
