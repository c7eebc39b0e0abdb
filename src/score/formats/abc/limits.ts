// Limits of ABC alone. docs/limits.md lists them.
import { MAX_NOTES } from '../../limits.js';
import type { Source } from '../../source.js';

/** In a length, a tuplet, a metre or a count. */
export const MAX_NUMBER = 2 ** 24;
/** The highest number of an ending. */
export const MAX_PASS = 100;
export const MAX_OVERLAYS = 128;
export const MAX_VOICES = 1000;
export const MAX_TUPLET_DEPTH = 8;
export const MAX_PLAYED_PARTS = 10_000;
export const MAX_MACROS = 100;
/** Characters in a macro's target and in what it stands for, as the standard has them. */
export const [MAX_TARGET, MAX_REPLACEMENT] = [31, 200];
/** Notes, rests, bars and marks in a tune: as written, and again as played. */
export const MAX_SYMBOLS = MAX_NOTES;
/** Those of all the tunes of a book, written and played together. */
export const MAX_BOOK_SYMBOLS = 4 * MAX_SYMBOLS;

/** Counts work before it is done. */
export class Budget {
  spent = 0;
  readonly #source: Source;
  readonly #state: string;

  constructor(source: Source, state: 'written' | 'played') {
    this.#source = source;
    this.#state = state;
  }

  spend(symbols: number, offset: number): void {
    if (this.spent + symbols > MAX_SYMBOLS) {
      const what = `notes, rests, bars and marks in the tune as it is ${this.#state}`;
      throw pastLimit(this.#source, MAX_SYMBOLS, what, offset);
    }
    this.spent += symbols;
  }
}

export const pastLimit = (source: Source, limit: number, what: string, offset: number): Error =>
  source.error(`there are more than the limit of ${limit} ${what}`, offset, 'out_of_range');

/** The value of some digits. */
export function numberOf(digits: string, source: Source, offset: number): number {
  const value = Number(digits);
  if (value > MAX_NUMBER)
    throw source.error(`a number is above the limit of ${MAX_NUMBER}`, offset, 'out_of_range');
  return value;
}
