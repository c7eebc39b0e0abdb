// Comparisons, truth values, and tests of type.
import { sizeOf } from '../aggregates.js';
import { ANY, isAggregate, type Kind, needs } from '../kinds.js';
import { SET_SIZE } from '../limits.js';
import type { Words } from '../machine.js';
import {
  BitSet,
  Char,
  Float,
  isEqual,
  isTrue,
  List,
  numberOf,
  type Value,
  Word,
} from '../values.js';
import { binary, unary, wordsFrom } from './define.js';

const ORDERED: Kind<number | string> = {
  wants: 'a number or a string',
  read(value) {
    if (typeof value === 'string') return value;
    if (typeof value === 'boolean') return Number(value);
    return value instanceof Word ? value.name : numberOf(value);
  },
};

export function compare(left: Value, right: Value): number {
  const [a, b] = [ORDERED.read(left), ORDERED.read(right)];
  if (a === undefined || b === undefined)
    throw needs(ORDERED.wants, a === undefined ? left : right);
  if (typeof a !== typeof b) throw needs(`two numbers or two strings`, List.of([left, right]));
  return a < b ? -1 : Number(a > b);
}

const ORDERS: Record<string, (order: number) => Value> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
  compare: (order) => order,
};

/** On sets they are intersection, union and symmetric difference. */
const CONNECTIVES: Record<string, (a: bigint, b: bigint) => bigint> = {
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
};

export const TYPES: Record<string, (value: Value) => boolean> = {
  integer: (value) => typeof value === 'number',
  float: (value) => value instanceof Float,
  logical: (value) => typeof value === 'boolean',
  char: (value) => value instanceof Char,
  string: (value) => typeof value === 'string',
  set: (value) => value instanceof BitSet,
  list: (value) => value instanceof List,
};

export const LOGIC_WORDS: Words = {
  ...wordsFrom(ORDERS, (test) => binary(ANY, ANY, (a, b) => test(compare(a, b)))),
  ...wordsFrom(TYPES, (test) => unary(ANY, test)),
  ...wordsFrom(CONNECTIVES, (join) =>
    binary(ANY, ANY, (a, b) => {
      if (a instanceof BitSet && b instanceof BitSet) return new BitSet(join(a.bits, b.bits));
      return join(BigInt(isTrue(a)), BigInt(isTrue(b))) === 1n;
    }),
  ),
  not: unary(ANY, (a) =>
    a instanceof BitSet ? new BitSet(BigInt.asUintN(SET_SIZE, ~a.bits)) : !isTrue(a),
  ),
  '=': binary(ANY, ANY, isEqual),
  '!=': binary(ANY, ANY, (a, b) => !isEqual(a, b)),
  equal: binary(ANY, ANY, isEqual),
  leaf: unary(ANY, (a) => !(a instanceof List)),
  null: unary(ANY, (a) => !isTrue(a)),
  small: unary(ANY, (a) => (isAggregate(a) ? sizeOf(a) < 2 : compare(a, 2) < 0)),
  choice(m) {
    const [condition, ifTrue, ifFalse] = m.takeAll(ANY, ANY, ANY);
    m.push(isTrue(condition) ? ifTrue : ifFalse);
  },
};
