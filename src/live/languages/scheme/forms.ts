// The tools with which a special form is rewritten as simpler ones.
import { reasonOf } from '../../../errors.js';
import { itemsOf } from './arguments.js';
import type { LipsSymbol, Macro, Pair } from './lips-types.js';
import { lips } from './lips.js';
import { brief } from './printer.js';
import { isSymbol, listOf, symbol } from './values.js';

/** Every standard name is also bound with this before it, where a program cannot shadow it by chance. */
export const HIDDEN = ' ';

/** A list, in which a JavaScript string stands for the hidden symbol of that name. */
export const form = (...items: unknown[]): unknown =>
  listOf(items.map((item) => (typeof item === 'string' ? symbol(HIDDEN + item) : item)));

export const thunk = (...body: unknown[]) => form('lambda', form(), ...body);

export function identifier(value: unknown): LipsSymbol {
  if (isSymbol(value)) return value;
  throw new Error(`expected a name, got ${brief(value)}`);
}

export function partsOf(list: unknown, least: number, most = Infinity): unknown[] {
  const parts = itemsOf(list);
  if (parts.length >= least && parts.length <= most) return parts;
  throw new Error(`too ${parts.length < least ? 'few' : 'many'} parts in ${brief(list)}`);
}

/** Special forms by name: the least and the most operands, and what the form becomes. */
export type Rewrites = Record<
  string,
  [least: number, most: number, rewrite: (operands: unknown[]) => unknown]
>;

/** Each use is rewritten once. LIPS's own macros are expanded again whenever they are reached. */
export function macrosOf(table: Rewrites): Record<string, Macro> {
  const macros = Object.entries(table).map(([name, [least, most, rewrite]]) => {
    const known = new WeakMap<Pair, unknown>();
    const expand = (use: Pair) => {
      try {
        if (!known.has(use)) known.set(use, rewrite(partsOf(use, least + 1, most + 1).slice(1)));
      } catch (error) {
        throw new Error(`${name}: ${reasonOf(error)}`, { cause: error });
      }
      return known.get(use);
    };
    return [name, new lips.Macro(name, expand)] as const;
  });
  return Object.fromEntries(macros);
}
