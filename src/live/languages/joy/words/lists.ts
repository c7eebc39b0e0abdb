// Words on lists, strings and sets.
import { overLimit } from '../../over-limit.js';
import { drop, itemAt, itemsOf, like, prepend, sizeOf, take } from '../aggregates.js';
import { AGGREGATE, type Aggregate, ANY, COUNT, expect, INTEGER, LIST } from '../kinds.js';
import { needs, STRING, WORD } from '../kinds.js';
import { MAX_SIZE } from '../limits.js';
import type { Words } from '../machine.js';
import { isEqual, List, type Value, Word } from '../values.js';
import { binary, unary } from './define.js';
import { compare } from './logic.js';

function concat(a: Aggregate, b: Aggregate): Aggregate {
  if (a.constructor !== b.constructor)
    throw needs('two lists, two strings or two sets', List.of([a, b]));
  return typeof a === 'string' && typeof b === 'string' ? a + b : prepend(itemsOf(a), b);
}

const has = (aggregate: Aggregate, wanted: Value) =>
  itemsOf(aggregate).some((item) => isEqual(item, wanted));

/** Checks the length first, as it may be far too much to make. */
function generate(length: number, item: (index: number) => Value): Value[] {
  if (length > MAX_SIZE) throw overLimit(MAX_SIZE, 'items in one value');
  return Array.from({ length }, (_, index) => item(index));
}

export const LIST_WORDS: Words = {
  first: unary(AGGREGATE, (a) => itemAt(a, 0)),
  second: unary(AGGREGATE, (a) => itemAt(a, 1)),
  third: unary(AGGREGATE, (a) => itemAt(a, 2)),
  last: unary(AGGREGATE, (a) => itemAt(a, Math.max(0, sizeOf(a) - 1))),
  rest: unary(AGGREGATE, (a) => {
    if (sizeOf(a) === 0) throw needs('at least 1 item', a);
    return drop(a, 1);
  }),
  uncons(m) {
    const a = m.take(AGGREGATE);
    m.push(itemAt(a, 0), drop(a, 1));
  },
  unswons(m) {
    const a = m.take(AGGREGATE);
    m.push(drop(a, 1), itemAt(a, 0));
  },
  cons: binary(ANY, AGGREGATE, (item, a) => prepend([item], a)),
  swons: binary(AGGREGATE, ANY, (a, item) => prepend([item], a)),
  concat: binary(AGGREGATE, AGGREGATE, concat),
  swoncat: binary(AGGREGATE, AGGREGATE, (a, b) => concat(b, a)),
  enconcat(m) {
    const [item, a, b] = m.takeAll(ANY, AGGREGATE, AGGREGATE);
    m.push(concat(a, prepend([item], b)));
  },
  size: unary(AGGREGATE, sizeOf),
  at: binary(AGGREGATE, COUNT, itemAt),
  of: binary(COUNT, AGGREGATE, (index, a) => itemAt(a, index)),
  take: binary(AGGREGATE, COUNT, take),
  drop: binary(AGGREGATE, COUNT, drop),
  has: binary(AGGREGATE, ANY, has),
  in: binary(ANY, AGGREGATE, (item, a) => has(a, item)),
  reverse: unary(AGGREGATE, (a) => like(a, itemsOf(a).reverse())),
  sort: unary(AGGREGATE, (a) => like(a, itemsOf(a).sort(compare))),
  unitlist: unary(ANY, (a) => List.of([a])),
  pairlist: binary(ANY, ANY, (a, b) => List.of([a, b])),
  flatten: unary(LIST, (lists) => List.of([...lists].flatMap((each) => [...expect(LIST, each)]))),
  zip: binary(LIST, LIST, (a, b) => {
    const [lefts, rights] = [[...a], [...b]];
    const pair = (index: number) => List.of([lefts[index]!, rights[index]!]);
    return List.of(generate(Math.min(a.size, b.size), pair));
  }),
  range: binary(INTEGER, INTEGER, (from, to) =>
    List.of(generate(Math.max(0, to - from + 1), (index) => from + index)),
  ),
  repeat: binary(AGGREGATE, COUNT, (a, count) => {
    const items = itemsOf(a);
    return like(
      a,
      generate(items.length * count, (index) => items[index % items.length]!),
    );
  }),
  name: unary(WORD, ({ name }) => name),
  intern: unary(STRING, (name) => new Word(name)),
  body: unary(WORD, (word, m) => {
    const body = m.dictionary.find(word.name);
    if (!(body instanceof List)) throw needs('a word that the code has defined', word);
    return body;
  }),
};
