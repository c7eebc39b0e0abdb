import { MAX_DEPTH } from '../../limits.js';
import type { Source, SourceError } from '../../source.js';
import { describe, Scanner, type Token, type TokenType } from './scanner.js';

/** A parser's place among the tokens of a text. */
export class Tokens {
  readonly source: Source;
  /** The one that comes next. Setting it to an earlier one goes back. */
  next: Token;
  readonly #scanner: Scanner;
  #depth = 0;

  constructor(source: Source) {
    this.source = source;
    this.#scanner = new Scanner(source);
    this.next = this.#scanner.after();
  }

  /** The one after the next. */
  get second(): Token {
    return this.#scanner.after(this.next);
  }

  /** Whether the next is of this type. */
  at(type: TokenType): boolean {
    return this.next.type === type;
  }

  /** Gives the next, and moves past it. */
  take(): Token {
    const taken = this.next;
    this.next = this.second;
    return taken;
  }

  /** Takes the next only if it is of this type. */
  accept(type: TokenType): Token | undefined {
    return this.at(type) ? this.take() : undefined;
  }

  /** Takes the next, which must be of this type. `what` names that for people. */
  expect(type: TokenType, what: string): Token {
    if (!this.at(type)) throw this.expected(what);
    return this.take();
  }

  /** The error for a token that is not `what`. */
  expected(what: string, { text, offset } = this.next): SourceError {
    return this.source.error(`expected ${what}, but found ${describe(text)}`, offset);
  }

  /** Some digits of a token as a number. */
  number(digits: string, { offset }: Token): number {
    // Alda reads a lone minus sign as 0, and a score holds no −0.
    const value = Number(digits) || 0;
    if (!Number.isFinite(value)) throw this.source.error('this number is too large', offset);
    return value;
  }

  /** Reads what lies one level inside `open`. */
  nested<T>(open: Token, read: () => T): T {
    if (++this.#depth > MAX_DEPTH) {
      const cause = `it is nested deeper than the limit of ${MAX_DEPTH}`;
      throw this.source.error(cause, open.offset, 'out_of_range');
    }
    const inner = read();
    this.#depth--;
    return inner;
  }

  /** Reads the items between a bracket that has been taken and its partner. */
  enclosed<T>(open: Token, close: TokenType, readItem: () => T): T[] {
    return this.nested(open, () => {
      const items: T[] = [];
      while (!this.accept(close)) {
        if (this.at('end'))
          throw this.source.error(`this "${open.text}" is never closed`, open.offset);
        items.push(readItem());
      }
      return items;
    });
  }
}
