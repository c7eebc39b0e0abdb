// Scheme's values: LIPS's pairs, symbols, strings, characters and numbers, and the kinds added to them.
import { type ErrorCode, GroovelogError } from '../../../errors.js';
import { MAX_LENGTH } from './limits.js';
import type { Environment, LipsNumber, LipsSymbol, Name, Pair } from './lips-types.js';
import { keyOfName, lips, nameOfKey } from './lips.js';

export const { nil, eof } = lips;
export const isPair = (value: unknown) => value instanceof lips.Pair;
export const isSymbol = (value: unknown) => value instanceof lips.LSymbol;
export const isString = (value: unknown) => value instanceof lips.LString;
export const isCharacter = (value: unknown) => value instanceof lips.LCharacter;
export const isNumber = (value: unknown) => value instanceof lips.LNumber;
export const isVector = (value: unknown): value is unknown[] => Array.isArray(value);
export const exact = (n: number | bigint): LipsNumber => new lips.LBigInteger(BigInt(n));
export const float = (x: number): LipsNumber => new lips.LFloat(x);
export const cons = (car: unknown, cdr: unknown): Pair => new lips.Pair(car, cdr);
export const symbol = (name: string): LipsSymbol => new lips.LSymbol(keyOfName(name));
/** A symbol's name as it was written, even if a macro has renamed it. */
export const nameOf = (value: unknown) =>
  isSymbol(value) ? nameOfKey(value.literal()) : undefined;

export function listOf(items: readonly unknown[], tail: unknown = nil): unknown {
  return items.reduceRight((rest, item) => cons(item, rest), tail);
}

/** A list's items and what ends it. A circular list ends in a pair. */
export function spread(list: unknown): { items: unknown[]; tail: unknown } {
  const items: unknown[] = [];
  let tail = list;
  for (let slow = list; isPair(tail);) {
    items.push(tail.car);
    tail = tail.cdr;
    if (items.length % 2 === 0) slow = (slow as Pair).cdr;
    if (tail === slow) break;
  }
  return { items, tail };
}

export function checkLength(length: number): number {
  if (length <= MAX_LENGTH) return length;
  throw new GroovelogError('out_of_range', `${length} items are over the limit of ${MAX_LENGTH}`);
}

/** A procedure that is written in TypeScript. */
export class Native {
  constructor(
    readonly name: string,
    readonly least: number,
    readonly most: number,
    readonly run: (args: unknown[]) => unknown,
  ) {}
}

/** Procedures by name: the least and the most arguments, and the code. */
export type Natives = Record<string, [least: number, most: number, run: Native['run']]>;

export function nativesOf(table: Natives): Record<string, Native> {
  const entries = Object.entries(table);
  return Object.fromEntries(entries.map(([name, entry]) => [name, new Native(name, ...entry)]));
}

/** The parts of a `lambda`. */
export interface Lambda {
  name: string | undefined;
  required: Name[];
  rest: Name | undefined;
  body: unknown;
}

export class Closure {
  constructor(
    readonly lambda: Lambda,
    readonly scope: Environment,
  ) {}
}

export const isProcedure = (value: unknown) => value instanceof Native || value instanceof Closure;

/** What `values` gives for any number of values but one. */
export class Values {
  constructor(readonly items: unknown[]) {}
}

/** A record, or a promise. Its type is the pair that `define-record-type` made, with the name first. */
export class Instance {
  constructor(
    readonly type: Pair,
    readonly fields: unknown[],
  ) {}
}

/** What `error` raises, and what a failed procedure's error becomes. */
export class ErrorObject {
  constructor(
    readonly message: string,
    readonly irritants: unknown[] = [],
    readonly code: ErrorCode = 'invalid_argument',
    readonly isFromReader = false,
  ) {}
}

export class Port {
  isOpen = true;
  /** What is read, or what has been written. A binary port has a character for each byte. */
  text = '';
  position = 0;

  constructor(
    readonly isInput: boolean,
    readonly isBinary: boolean,
    /** Takes the output in place of `text`. */
    readonly sink?: (text: string) => void,
  ) {}
}
