// Recursion with no definition.
import { itemsOf } from '../aggregates.js';
import { ANY, COUNT, expect, isAggregate, LIST, needs, QUOTATION } from '../kinds.js';
import type { Machine, Task, Words } from '../machine.js';
import { List, Word } from '../values.js';
import { chosen, holds } from './combinators.js';

type Quotations = [test: List, base: List, before: List, after: List];

const takeFour = (m: Machine): Quotations => m.takeAll(QUOTATION, QUOTATION, QUOTATION, QUOTATION);

function* binrec(m: Machine, quotations: Quotations): Task {
  const [test, base, divide, combine] = quotations;
  if (yield* holds(m, test)) return base;
  yield divide;
  const second = m.pop();
  yield binrec(m, quotations);
  m.push(second);
  yield binrec(m, quotations);
  return combine;
}

function* condlinrec(m: Machine, clauses: List): Task {
  const clause = yield* chosen(m, clauses);
  const [before, after] = Array.from(clause, (each) => expect(QUOTATION, each));
  if (!before || clause.size > 2) throw needs('one or two quotations in a clause', clause);
  if (!after) return before;
  yield before;
  yield condlinrec(m, clauses);
  return after;
}

export const RECURSION_WORDS: Words = {
  *tailrec(m): Task {
    const [test, base, before] = m.takeAll(QUOTATION, QUOTATION, QUOTATION);
    while (!(yield* holds(m, test))) yield before;
    return base;
  },
  *linrec(m): Task {
    const [test, base, before, after] = takeFour(m);
    let depth = 0;
    for (; !(yield* holds(m, test)); depth++) yield before;
    yield base;
    for (; depth > 0; depth--) yield after;
  },
  binrec: (m) => binrec(m, takeFour(m)),
  condlinrec: (m) => condlinrec(m, m.take(LIST)),
  *genrec(m): Task {
    const quotations = takeFour(m);
    const [test, base, before, after] = quotations;
    if (yield* holds(m, test)) return base;
    yield before;
    m.push(List.of([...quotations, new Word('genrec')]));
    return after;
  },
  *primrec(m): Task {
    const [data, base, combine] = m.takeAll(ANY, QUOTATION, QUOTATION);
    const floor = m.stack.size;
    if (isAggregate(data)) for (const item of itemsOf(data)) m.push(item);
    else for (let count = expect(COUNT, data); count > 0; count--) m.push(count);
    const depth = m.stack.size - floor;
    yield base;
    for (let left = depth; left > 0; left--) yield combine;
  },
};
