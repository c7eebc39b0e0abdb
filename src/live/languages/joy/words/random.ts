// Chance. Its numbers come from the stage, so a replay gives the same ones.
import { itemAt, itemsOf, like, sizeOf } from '../aggregates.js';
import { AGGREGATE, type Aggregate, expect, INTEGER, LIST, needs } from '../kinds.js';
import { QUOTATION, ranged } from '../kinds.js';
import type { Machine, Words } from '../machine.js';
import { Float } from '../values.js';
import { binary, unary } from './define.js';

const below = (m: Machine, count: number) => Math.floor(m.stage.random() * count);
const choose = (from: Aggregate, m: Machine) => itemAt(from, below(m, sizeOf(from)));

export const RANDOM_WORDS: Words = {
  rand: (m) => m.push(below(m, 2 ** 31)),
  random: (m) => m.push(new Float(m.stage.random())),
  between: binary(INTEGER, INTEGER, (low, high, m) => {
    if (high < low) throw needs(`an upper bound of ${low} or more`, high);
    return low + below(m, high - low + 1);
  }),
  choose: unary(AGGREGATE, choose),
  shuffle: unary(AGGREGATE, (aggregate, m) => {
    const items = itemsOf(aggregate);
    for (let last = items.length - 1; last > 0; last--) {
      const other = below(m, last + 1);
      [items[last], items[other]] = [items[other]!, items[last]!];
    }
    return like(aggregate, items);
  }),
  'one-of': (m) => expect(QUOTATION, choose(m.take(LIST), m)),
  maybe(m) {
    const [quotation, chance] = m.takeAll(QUOTATION, ranged('a percentage', 0, 100));
    return m.stage.random() * 100 < chance ? quotation : undefined;
  },
};
