// Words that run a quotation again and again.
import { itemsOf, like } from '../aggregates.js';
import { AGGREGATE, type Aggregate, ANY, COUNT, QUOTATION } from '../kinds.js';
import type { Machine, Primitive, Task, Words } from '../machine.js';
import { List, type Value } from '../values.js';
import { holds, resultOf } from './combinators.js';
import { requireDepth } from './stack.js';

function* step(m: Machine, items: Iterable<Value>, quotation: List): Task {
  for (const item of items) {
    m.push(item);
    yield quotation;
  }
}

/** The items that pass the test, and those that do not. */
function* partition(m: Machine): Generator<List, [Aggregate, Aggregate], void> {
  const [aggregate, test] = m.takeAll(AGGREGATE, QUOTATION);
  const [passed, failed]: [Value[], Value[]] = [[], []];
  for (const item of itemsOf(aggregate))
    ((yield* holds(m, test, item)) ? passed : failed).push(item);
  return [like(aggregate, passed), like(aggregate, failed)];
}

/** Stops at the first item whose test gives `decisive`. */
const quantifier = (decisive: boolean): Primitive =>
  function* (m): Task {
    const [aggregate, test] = m.takeAll(AGGREGATE, QUOTATION);
    for (const item of itemsOf(aggregate))
      if ((yield* holds(m, test, item)) === decisive) return m.push(decisive);
    return m.push(!decisive);
  };

function* leavesOf(tree: Value): Generator<Value> {
  if (tree instanceof List) for (const branch of tree) yield* leavesOf(branch);
  else yield tree;
}

/**
 * Takes the run of lists, or of other values, at the top of the stack. It leaves what earlier
 * evaluations pushed, unless the top value is theirs too.
 */
function takeRun(m: Machine): Value[] {
  requireDepth(m, 1);
  const isList = m.stack.head instanceof List;
  let old = m.inherited;
  const isOld = () => {
    // Stacks share their cells, so an old one is the same object.
    old = old.drop(old.size - m.stack.size);
    return old === m.stack;
  };
  const takesOld = isOld();
  const run: Value[] = [];
  while (m.stack.size > 0 && m.stack.head instanceof List === isList && (takesOld || !isOld()))
    run.push(m.pop());
  return run.reverse();
}

export const ITERATORS: Words = {
  *times(m): Task {
    // The count and the quotation may come in either order.
    const isCountLast = m.stack.size > 0 && !(m.stack.head instanceof List);
    const early = isCountLast ? m.take(COUNT) : undefined;
    const quotation = m.take(QUOTATION);
    for (let left = early ?? m.take(COUNT); left > 0; left--) yield quotation;
  },
  *while(m): Task {
    const [test, body] = m.takeAll(QUOTATION, QUOTATION);
    while (yield* holds(m, test)) yield body;
  },
  step(m) {
    const [aggregate, quotation] = m.takeAll(AGGREGATE, QUOTATION);
    return step(m, itemsOf(aggregate), quotation);
  },
  treestep(m) {
    const [tree, quotation] = m.takeAll(ANY, QUOTATION);
    return step(m, leavesOf(tree), quotation);
  },
  /** The reader has put the word that follows it into a quotation before it. */
  each(m) {
    const quotation = m.take(QUOTATION);
    return step(m, takeRun(m), quotation);
  },
  fold(m) {
    const [aggregate, initial, quotation] = m.takeAll(AGGREGATE, ANY, QUOTATION);
    m.push(initial);
    return step(m, itemsOf(aggregate), quotation);
  },
  *map(m): Task {
    const [aggregate, quotation] = m.takeAll(AGGREGATE, QUOTATION);
    const results: Value[] = [];
    for (const item of itemsOf(aggregate)) results.push(yield* resultOf(m, quotation, item));
    m.push(like(aggregate, results));
  },
  *filter(m): Task {
    m.push((yield* partition(m))[0]);
  },
  *split(m): Task {
    m.push(...(yield* partition(m)));
  },
  some: quantifier(true),
  all: quantifier(false),
};
