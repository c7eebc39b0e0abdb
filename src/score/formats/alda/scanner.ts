// Cuts an Alda text into tokens, as they are asked for. Where Alda demands a space, a tab, a barline or a closing
// bracket will do too, since none of them can mean anything else.
import { quote } from '../../../errors.js';
import type { Source, SourceError } from '../../source.js';
import { MAX_TOKENS } from './limits.js';

type Punctuation = '(' | ')' | '[' | ']' | '{' | '}' | '+' | '-' | '_' | '/' | '<' | '>';
type Music = 'name' | 'letter' | 'rest' | 'length' | 'octave' | 'voice' | 'repeat' | 'passes';
type Label = 'alias' | 'marker' | 'atMarker';
type Lisp = 'number' | 'string' | 'symbol' | 'quote';
export type TokenType = Punctuation | ':' | '~' | '|' | '=' | Music | Label | Lisp | 'end';

export interface Token {
  type: TokenType;
  text: string;
  offset: number;
  /** How many tokens come before it. */
  index: number;
  /** Parentheses that are open after it. Inside them, Lisp's rules hold. */
  depth: number;
}

const PUNCTUATION = '()[]{}+-_/<>:~|=';
const NAME = /[\w+'().-]*/y;
const LENGTH = /\d+(?:\.\d+)?(?:ms|s(?=[ \n\t|/~\]}]|$)|\.*)/y;
const DIGITS = /\d+/y;
const SPACES = / */y;
const PASSES = /[\d,-]*/y;
const NUMBER = /-?\d*(?:\.\d+)?/y;
const SYMBOL = /[^ \t\n()[\]{}"]*/y;
const ENDS = ' \n\t|]}#';
const AFTER_REST = `${ENDS}0123456789/~*'<>`;
const AFTER_LETTER = `${AFTER_REST}+-_`;

const isDigit = (character: string) => character >= '0' && character <= '9';
const isLetter = (character: string) =>
  (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');

export class Scanner {
  readonly #source: Source;
  readonly #text: string;
  /** How far the token in hand has been read. */
  #at = 0;

  constructor(source: Source) {
    this.#source = source;
    this.#text = source.text;
  }

  /** The token after any earlier one, so a parser can go back. With none, the first. */
  after(last?: Token): Token {
    this.#at = last ? last.offset + last.text.length : 0;
    this.#skipBlanks();
    const [offset, index, open] = [this.#at, last ? last.index + 1 : 0, last?.depth ?? 0];
    if (index > MAX_TOKENS) {
      const cause = `it has more than the limit of ${MAX_TOKENS} tokens`;
      throw this.#source.error(cause, offset, 'out_of_range');
    }
    if (offset === this.#text.length) return { type: 'end', text: '', offset, index, depth: open };
    const first = this.#text[this.#at++]!;
    const type = open > 0 ? this.#lisp(first) : this.#music(first);
    const depth = open + Number(type === '(') - Number(type === ')');
    return { type, text: this.#text.slice(offset, this.#at), offset, index, depth };
  }

  #skipBlanks(): void {
    for (;;) {
      const character = this.#text[this.#at];
      if (character === ' ' || character === '\n' || character === '\t') this.#at++;
      else if (character !== '#') return;
      else this.#at = this.#text.indexOf('\n', this.#at) + 1 || this.#text.length;
    }
  }

  #music(first: string): TokenType {
    if (isLetter(first)) return this.#word(first);
    if (PUNCTUATION.includes(first)) return first as TokenType;
    switch (first) {
      case '*':
        this.#take(SPACES);
        if (!this.#take(DIGITS)) throw this.#expected('the number of repeats');
        this.#demand(ENDS, 'a space after the number of repeats');
        return 'repeat';
      case "'":
        if (!this.#take(PASSES)) throw this.#expected('the numbers of an ending');
        return 'passes';
      case '"':
        this.#take(NAME);
        this.#close('"', 'the quote that ends the alias');
        return 'alias';
      case '%':
      case '@':
        if (!this.#take(NAME)) throw this.#expected('the name of a marker');
        return first === '%' ? 'marker' : 'atMarker';
      default:
        this.#at--;
        if (!this.#take(LENGTH)) throw this.#expected('a note or another event');
        return 'length';
    }
  }

  /** Two letters start a name. One alone is a note, a rest, an octave or a voice. */
  #word(first: string): TokenType {
    const second = this.#text.charAt(this.#at);
    if (isLetter(second)) {
      this.#take(NAME);
      return 'name';
    }
    if (first >= 'a' && first <= 'g') {
      this.#demand(AFTER_LETTER, 'a space, an accidental or a length after the note');
      return 'letter';
    }
    if (first === 'r') {
      this.#demand(AFTER_REST, 'a space or a length after the rest');
      return 'rest';
    }
    if ((first !== 'o' && first !== 'V') || !this.#take(DIGITS)) {
      const cause = `${quote(first)} is not a note, and a name starts with two letters`;
      throw this.#source.error(cause, this.#at - 1);
    }
    if (first === 'o') this.#demand(ENDS, 'a space after the octave');
    else this.#close(':', 'a colon after the number of the voice');
    return first === 'o' ? 'octave' : 'voice';
  }

  #lisp(first: string): TokenType {
    if (first === '(' || first === ')') return first;
    if (first === "'") return 'quote';
    if (first === '"') {
      const end = this.#text.indexOf('"', this.#at);
      if (end < 0) throw this.#source.error('this string is never closed', this.#at - 1);
      this.#at = end + 1;
      return 'string';
    }
    this.#at--;
    const isNumber = first === '-' || isDigit(first);
    if (!this.#take(isNumber ? NUMBER : SYMBOL)) throw this.#expected('a value or ")"');
    return isNumber ? 'number' : 'symbol';
  }

  /** Reads what matches here, and tells whether there was anything. */
  #take(pattern: RegExp): boolean {
    const from = this.#at;
    pattern.lastIndex = from;
    if (pattern.test(this.#text)) this.#at = pattern.lastIndex;
    return this.#at > from;
  }

  /** The end of the text also will do. */
  #demand(allowed: string, what: string): void {
    if (!allowed.includes(this.#text.charAt(this.#at))) throw this.#expected(what);
  }

  #close(character: string, what: string): void {
    if (this.#text[this.#at] !== character) throw this.#expected(what);
    this.#at++;
  }

  #expected(what: string): SourceError {
    const code = this.#text.codePointAt(this.#at);
    const found = describe(code === undefined ? '' : String.fromCodePoint(code));
    return this.#source.error(`expected ${what}, but found ${found}`, this.#at);
  }
}

const BLANKS = new Map([
  ['', 'the end of the text'],
  ['\n', 'the end of the line'],
  ['\t', 'a tab'],
  [' ', 'a space'],
]);

/** Some of the text, as a message shows it. */
export const describe = (text: string): string => BLANKS.get(text) ?? quote(text.toWellFormed());
