// What lists, strings and sets have in common.
import { type Aggregate, CHAR, expect, INTEGER, needs, ranged } from './kinds.js';
import { SET_SIZE } from './limits.js';
import { BitSet, Char, List, type Value } from './values.js';

const MEMBER = ranged('a member', 0, SET_SIZE - 1, INTEGER);

export function itemsOf(aggregate: Aggregate): Value[] {
  if (aggregate instanceof List) return [...aggregate];
  if (aggregate instanceof BitSet) return aggregate.members;
  return aggregate.split('').map((unit) => new Char(unit.charCodeAt(0)));
}

export function sizeOf(aggregate: Aggregate): number {
  if (aggregate instanceof List) return aggregate.size;
  return aggregate instanceof BitSet ? aggregate.members.length : aggregate.length;
}

/** The items, and then those of `rest`, in an aggregate of its type. */
export function prepend(items: Value[], rest: Aggregate): Aggregate {
  if (rest instanceof List) return List.of(items, rest);
  if (typeof rest === 'string') return items.map((item) => expect(CHAR, item).text).join('') + rest;
  const add = (bits: bigint, item: Value) => bits | (1n << BigInt(expect(MEMBER, item)));
  return new BitSet(items.reduce(add, rest.bits));
}

/** The items in an aggregate of the model's type. */
export function like(model: Aggregate, items: Value[]): Aggregate {
  if (model instanceof List) return List.of(items);
  return prepend(items, typeof model === 'string' ? '' : new BitSet(0n));
}

export function drop(aggregate: Aggregate, count: number): Aggregate {
  if (aggregate instanceof List) return aggregate.drop(count);
  if (typeof aggregate === 'string') return aggregate.slice(count);
  return like(aggregate, aggregate.members.slice(count));
}

export function take(aggregate: Aggregate, count: number): Aggregate {
  if (typeof aggregate === 'string') return aggregate.slice(0, count);
  const items: Value[] = [];
  for (const item of aggregate instanceof List ? aggregate : aggregate.members) {
    if (items.length === count) break;
    items.push(item);
  }
  return like(aggregate, items);
}

/** Counts from 0. */
export function itemAt(aggregate: Aggregate, index: number): Value {
  if (index >= sizeOf(aggregate))
    throw needs(index === 0 ? 'at least 1 item' : `at least ${index + 1} items`, aggregate);
  if (aggregate instanceof List) return aggregate.drop(index).head;
  if (aggregate instanceof BitSet) return aggregate.members[index]!;
  return new Char(aggregate.charCodeAt(index));
}
