// Words that run quotations, once or by a condition.
import { ANY, expect, LIST, needs, QUOTATION, Refusal } from '../kinds.js';
import type { Machine, Primitive, Task, Words } from '../machine.js';
import { isEqual, isTrue, List, type Value } from '../values.js';
import { wordsFrom } from './define.js';
import { TYPES } from './logic.js';
import { requireDepth } from './stack.js';

type Probe<T> = Generator<List, T, void>;

/** Runs a quotation on the stack and the arguments, gives its top value, and puts the stack back. */
export function* resultOf(m: Machine, quotation: List, ...args: Value[]): Probe<Value> {
  const saved = m.stack;
  m.push(...args);
  yield quotation;
  if (m.stack.size === 0)
    throw new Refusal('invalid_argument', 'needs its quotation to leave a value');
  const result = m.stack.head;
  m.stack = saved;
  return result;
}

export function* holds(m: Machine, test: List, ...args: Value[]): Probe<boolean> {
  return isTrue(yield* resultOf(m, test, ...args));
}

/** The clauses that have a test, and the last, which has none. */
function clausesOf(list: List): [tested: List[], otherwise: List] {
  const clauses = Array.from(list, (clause) => expect(LIST, clause));
  const otherwise = clauses.pop();
  if (!otherwise || clauses.includes(List.EMPTY))
    throw needs('clauses that start with a test, and then one without', list);
  return [clauses, otherwise];
}

/** What follows the first test that holds, or else the last clause. */
export function* chosen(m: Machine, clauses: List): Probe<List> {
  const [tested, otherwise] = clausesOf(clauses);
  for (const { head, tail } of tested) if (yield* holds(m, expect(QUOTATION, head))) return tail;
  return otherwise;
}

/** With the top last. */
function popMany(m: Machine, count: number): Value[] {
  requireDepth(m, count);
  return Array.from({ length: count }, () => m.pop()).reverse();
}

const under = (count: number): Primitive =>
  function* (m): Task {
    const quotation = m.take(QUOTATION);
    const hidden = popMany(m, count);
    yield quotation;
    m.push(...hidden);
  };

/** Replaces exactly that many values with one result, whatever the quotation does to the stack. */
const consuming = (count: number): Primitive =>
  function* (m): Task {
    const quotation = m.take(QUOTATION);
    m.push(yield* resultOf(m, quotation, ...popMany(m, count)));
  };

/** Replaces each of that many values with its own result. */
const applying = (count: number): Primitive =>
  function* (m): Task {
    const quotation = m.take(QUOTATION);
    const results: Value[] = [];
    for (const value of popMany(m, count)) results.push(yield* resultOf(m, quotation, value));
    m.push(...results);
  };

const TYPE_BRANCHES = Object.fromEntries(
  Object.entries(TYPES).map(([type, test]) => [`if${type}`, test]),
);

export const COMBINATORS: Words = {
  i: (m) => m.take(QUOTATION),
  x(m) {
    const quotation = m.take(QUOTATION);
    m.push(quotation);
    return quotation;
  },
  ...wordsFrom({ dip: 1, dipd: 2, dip2: 2, dipdd: 3 }, under),
  ...wordsFrom({ nullary: 0, unary: 1, binary: 2, ternary: 3 }, consuming),
  ...wordsFrom({ app1: 1, app2: 2, app3: 3, app4: 4, unary2: 2, unary3: 3, unary4: 4 }, applying),
  app11: consuming(2),
  *app12(m): Task {
    const [shared, a, b, quotation] = m.takeAll(ANY, ANY, ANY, QUOTATION);
    m.push(yield* resultOf(m, quotation, shared, a), yield* resultOf(m, quotation, shared, b));
  },
  *cleave(m): Task {
    const [value, left, right] = m.takeAll(ANY, QUOTATION, QUOTATION);
    m.push(yield* resultOf(m, left, value), yield* resultOf(m, right, value));
  },
  *construct(m): Task {
    const [prepare, quotations] = m.takeAll(QUOTATION, LIST);
    const saved = m.stack;
    const results: Value[] = [];
    yield prepare;
    for (const each of quotations) results.push(yield* resultOf(m, expect(QUOTATION, each)));
    m.stack = saved;
    for (const result of results) m.push(result);
  },
  *infra(m): Task {
    const [list, quotation] = m.takeAll(LIST, QUOTATION);
    const saved = m.stack;
    m.stack = list;
    yield quotation;
    const result = m.stack;
    m.stack = saved;
    m.push(result);
  },
  branch(m) {
    const [condition, ifTrue, ifFalse] = m.takeAll(ANY, QUOTATION, QUOTATION);
    return isTrue(condition) ? ifTrue : ifFalse;
  },
  *ifte(m): Task {
    const [test, ifTrue, ifFalse] = m.takeAll(QUOTATION, QUOTATION, QUOTATION);
    return (yield* holds(m, test)) ? ifTrue : ifFalse;
  },
  ...wordsFrom(TYPE_BRANCHES, (test) => (m) => {
    const [value, ifTrue, ifFalse] = m.takeAll(ANY, QUOTATION, QUOTATION);
    m.push(value);
    return test(value) ? ifTrue : ifFalse;
  }),
  cond: (m) => chosen(m, m.take(LIST)),
  case(m) {
    const [value, clauses] = m.takeAll(ANY, LIST);
    const [tested, otherwise] = clausesOf(clauses);
    const match = tested.find(({ head }) => isEqual(head, value));
    if (!match) m.push(value);
    return match?.tail ?? otherwise;
  },
};
