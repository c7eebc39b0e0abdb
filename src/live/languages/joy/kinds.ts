// What words want from the stack, and what they say when they find something else.
import { GroovelogError, printable } from '../../../errors.js';
import { BitSet, Char, Float, List, numberOf, show, type Value, Word } from './values.js';

/** Characters of a value that a message shows. */
const MAX_SHOWN = 60;

/** Its message goes on from the name of the word that throws it. */
export class Refusal extends GroovelogError {}

export function needs(wants: string, found: Value): Refusal {
  const text = show(found);
  const short = printable(text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text);
  const article = found instanceof Word ? 'the word ' : '';
  return new Refusal('invalid_argument', `needs ${wants}, not ${article}${short.toWellFormed()}`);
}

export interface Kind<T> {
  /** A noun phrase. */
  wants: string;
  /** Undefined for a value of another kind. */
  read: (value: Value) => T | undefined;
}

export function expect<T>(kind: Kind<T>, value: Value): T {
  const read = kind.read(value);
  if (read === undefined) throw needs(kind.wants, value);
  return read;
}

const where = <T extends Value>(wants: string, test: (value: Value) => value is T): Kind<T> => ({
  wants,
  read: (value) => (test(value) ? value : undefined),
});

export type Aggregate = List | string | BitSet;
export const isAggregate = (value: Value): value is Aggregate =>
  value instanceof List || typeof value === 'string' || value instanceof BitSet;

export const ANY: Kind<Value> = { wants: 'a value', read: (value) => value };
export const LIST = where('a list', (value) => value instanceof List);
export const QUOTATION = { ...LIST, wants: 'a quotation' };
export const STRING = where('a string', (value) => typeof value === 'string');
export const CHAR = where('a character', (value) => value instanceof Char);
export const WORD = where('a word', (value) => value instanceof Word);
export const AGGREGATE = where('a list, string or set', isAggregate);
export const NUMBER: Kind<number> = { wants: 'a number', read: numberOf };
export const NUMERIC = where(
  'a number',
  (value) => typeof value === 'number' || value instanceof Float || value instanceof Char,
);

/** A parameter is a float, so a whole float will do. */
export const INTEGER: Kind<number> = {
  wants: 'an integer',
  read: (value) => (Number.isSafeInteger(numberOf(value)) ? numberOf(value) : undefined),
};

export function ranged(noun: string, min: number, max: number, base = NUMBER): Kind<number> {
  return {
    wants: max === Infinity ? `${noun} of ${min} or more` : `${noun} from ${min} to ${max}`,
    read(value) {
      const number = base.read(value);
      return number !== undefined && number >= min && number <= max ? number : undefined;
    },
  };
}

export const COUNT = ranged('an integer', 0, Infinity, INTEGER);

/** For MIDI's whole numbers, which may come from a parameter or a calculation. */
export const ROUNDED: Kind<number> = {
  wants: 'a number',
  read(value) {
    if (value instanceof Float) return Math.round(value.float) + 0;
    return typeof value === 'number' ? value : undefined;
  },
};
