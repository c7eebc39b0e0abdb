// Words that rearrange the stack.
import { COUNT, LIST, Refusal } from '../kinds.js';
import type { Machine, Primitive, Words } from '../machine.js';
import { List, type Value } from '../values.js';
import { unary, wordsFrom } from './define.js';

/** The top of the stack before and after, with the top last. */
const SHUFFLES = {
  id: '>',
  dup: 'x>xx',
  dup2: 'xy>xyxy',
  dupd: 'xy>xxy',
  over: 'xy>xyx',
  pop: 'x>',
  pop2: 'xy>',
  popd: 'xy>y',
  swap: 'xy>yx',
  swapd: 'xyz>yxz',
  rollup: 'xyz>zxy',
  rolldown: 'xyz>yzx',
  rotate: 'xyz>zyx',
  rollupd: 'xyzw>zxyw',
  rolldownd: 'xyzw>yzxw',
  rotated: 'xyzw>zyxw',
};

export function requireDepth({ stack }: Machine, count: number): void {
  if (stack.size >= count) return;
  const wants = count === 1 ? 'a value' : `${count} values`;
  throw new Refusal('invalid_argument', `needs ${wants}, but the stack has ${stack.size}`);
}

function shuffle(effect: string): Primitive {
  const [before = '', after = ''] = effect.split('>');
  const depths = after.split('').map((letter) => before.length - 1 - before.indexOf(letter));
  return (m) => {
    requireDepth(m, before.length);
    const taken: Value[] = [];
    while (taken.length < before.length) taken.push(m.pop());
    for (const depth of depths) m.push(taken[depth]!);
  };
}

export const STACK_WORDS: Words = {
  ...wordsFrom(SHUFFLES, shuffle),
  pick: unary(COUNT, (depth, m) => {
    requireDepth(m, depth + 1);
    return m.stack.drop(depth).head;
  }),
  stack: (m) => m.push(m.stack),
  unstack(m) {
    m.stack = m.take(LIST);
  },
  newstack(m) {
    m.stack = List.EMPTY;
  },
};
