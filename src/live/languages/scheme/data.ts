// Lists, vectors, strings and equality. LIPS's overflow the stack, check no index and count UTF-16 units.
import { characterOf, count, expected, index, itemsOf, range } from './arguments.js';
import { textOf, toReal, vectorOf } from './arguments.js';
import type { LipsString, Pair } from './lips-types.js';
import { lips } from './lips.js';
import { parseNumber } from './reader.js';
import { checkLength, cons, isCharacter, isNumber, isPair, isString, isSymbol } from './values.js';
import {
  exact,
  isVector,
  listOf,
  nameOf,
  type Natives,
  nativesOf,
  nil,
  spread,
  symbol,
} from './values.js';

const pairOf = (value: unknown): Pair => (isPair(value) ? value : expected('a pair', value));
const lettersOf = (value: unknown) => Array.from(textOf(value));
const character = (letter: string) => new lips.LCharacter(letter);
const join = (characters: unknown[]) => characters.map(characterOf).join('');
const slice = <T>(items: T[], start: unknown, end: unknown) =>
  items.slice(...range(items.length, start, end));
const filled = (size: unknown, item: unknown) =>
  Array.from({ length: checkLength(count(size)) }, () => item);

function isEqv(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (isNumber(a)) return isNumber(b) && a.toString() === b.toString();
  return isCharacter(a) && isCharacter(b) && a.__char__ === b.__char__;
}

/** What has been compared once is not compared again, so it ends on circular data too. */
function isEqual(first: unknown, second: unknown): boolean {
  const compared = new Map<unknown, Set<unknown>>();
  const waiting = [[first, second]];
  for (let next; (next = waiting.pop());) {
    const [a, b] = next;
    if (isEqv(a, b) || compared.get(a)?.has(b)) continue;
    compared.set(a, (compared.get(a) ?? new Set()).add(b));
    if (isPair(a) && isPair(b)) waiting.push([a.cdr, b.cdr], [a.car, b.car]);
    else if (isVector(a) && isVector(b) && a.length === b.length)
      a.forEach((item, at) => waiting.push([item, b[at]]));
    else if (a instanceof Uint8Array && b instanceof Uint8Array) {
      if (Buffer.compare(a, b) !== 0) return false;
    } else if (!isString(a) || !isString(b) || a.__string__ !== b.__string__) return false;
  }
  return true;
}

function tailOf(list: unknown, steps: unknown): unknown {
  let rest = list;
  for (let left = count(steps); left > 0; left--)
    rest = isPair(rest) ? rest.cdr : expected('a longer list', list);
  return rest;
}

function append(lists: unknown[]): unknown {
  const front = lists.slice(0, -1).flatMap(itemsOf);
  checkLength(front.length);
  return listOf(front, lists.length > 0 ? lists.at(-1) : nil);
}

function copyList([list]: unknown[]): unknown {
  const { items, tail } = spread(list);
  return listOf(items, tail);
}

function overwrite<T>(target: T[], at: unknown, items: T[]): void {
  const [start] = range(target.length, at, undefined);
  if (start + items.length > target.length) throw new Error('there is no room for the copy');
  items.forEach((item, offset) => (target[start + offset] = item));
}

function editString(string: unknown, edit: (letters: string[]) => unknown): void {
  const letters = lettersOf(string);
  edit(letters);
  (string as LipsString).__string__ = letters.join('');
}

function letterAt(string: unknown, at: unknown): string {
  const text = textOf(string);
  const letters = /[\ud800-\udbff]/.test(text) ? Array.from(text) : text;
  return letters[index(at, letters.length)]!;
}

function joinStrings(strings: unknown[]): string {
  const texts = strings.map(textOf);
  checkLength(texts.reduce((sum, text) => sum + text.length, 0));
  return texts.join('');
}

const RADIXES = new Map([2, 8, 16].map((radix, at) => [radix, `#${'box'[at]}`])).set(10, '');
const prefixOf = (radix: unknown) =>
  radix === undefined ? '' : (RADIXES.get(toReal(radix)) ?? expected('2, 8, 10 or 16', radix));

/** `car` to `cddddr`. */
function accessors(path = ''): Natives {
  const steps = Array.from(path, (letter) => (letter === 'a' ? 'car' : 'cdr'));
  const follow = ([list]: unknown[]) => steps.reduceRight((at, step) => pairOf(at)[step], list);
  const longer = path.length < 4 && { ...accessors(`${path}a`), ...accessors(`${path}d`) };
  return { ...(path && { [`c${path}r`]: [1, 1, follow] }), ...longer };
}

const MANY = Infinity;
// prettier-ignore
export const DATA = nativesOf({
  ...accessors(),
  'eq?': [2, 2, ([a, b]) => isEqv(a, b)],
  'eqv?': [2, 2, ([a, b]) => isEqv(a, b)],
  'equal?': [2, 2, ([a, b]) => isEqual(a, b)],
  not: [1, 1, ([value]) => value === false],
  'null?': [1, 1, ([value]) => value === nil],
  'list?': [1, 1, ([value]) => spread(value).tail === nil],
  'boolean?': [1, 1, ([value]) => typeof value === 'boolean'],
  'boolean=?': [2, MANY, (all) => all.every((each) => typeof each === 'boolean' && each === all[0])],
  'symbol=?': [2, MANY, (all) => all.every((each) => isSymbol(each) && each === all[0])],
  'pair?': [1, 1, ([value]) => isPair(value)],
  'set-car!': [2, 2, ([pair, item]) => void (pairOf(pair).car = item)],
  'set-cdr!': [2, 2, ([pair, item]) => void (pairOf(pair).cdr = item)],
  cons: [2, 2, ([car, cdr]) => cons(car, cdr)],
  list: [0, MANY, (items) => listOf(items)],
  'make-list': [1, 2, ([size, item]) => listOf(filled(size, item))],
  length: [1, 1, ([list]) => exact(itemsOf(list).length)],
  append: [0, MANY, append],
  reverse: [1, 1, ([list]) => listOf(itemsOf(list).toReversed())],
  'list-copy': [1, 1, copyList],
  'list-tail': [2, 2, ([list, at]) => tailOf(list, at)],
  'list-ref': [2, 2, ([list, at]) => pairOf(tailOf(list, at)).car],
  'list-set!': [3, 3, ([list, at, item]) => void (pairOf(tailOf(list, at)).car = item)],

  'vector?': [1, 1, ([value]) => isVector(value)],
  'vector-length': [1, 1, ([v]) => exact(vectorOf(v).length)],
  vector: [0, MANY, (items) => items],
  'make-vector': [1, 2, ([size, item]) => filled(size, item)],
  'vector-ref': [2, 2, ([v, at]) => vectorOf(v)[index(at, vectorOf(v).length)]],
  'vector-set!': [3, 3, ([v, at, item]) => void (vectorOf(v)[index(at, vectorOf(v).length)] = item)],
  'list->vector': [1, 1, ([list]) => itemsOf(list)],
  'vector->list': [1, 3, ([v, start, end]) => listOf(slice(vectorOf(v), start, end))],
  'vector-copy': [1, 3, ([v, start, end]) => slice(vectorOf(v), start, end)],
  'vector-copy!': [3, 5, ([to, at, v, start, end]) => overwrite(vectorOf(to), at, slice(vectorOf(v), start, end))],
  'vector-fill!': [2, 4, ([v, item, start, end]) => void vectorOf(v).fill(item, ...range(vectorOf(v).length, start, end))],
  'vector-append': [0, MANY, (vectors) => itemsOf(append([...vectors.map((v) => listOf(vectorOf(v))), nil]))],

  string: [0, MANY, join],
  'make-string': [1, 2, ([size, item = character(' ')]) => join(filled(size, item))],
  'string-length': [1, 1, ([s]) => exact(lettersOf(s).length)],
  'string-ref': [2, 2, ([s, at]) => character(letterAt(s, at))],
  'string-set!': [3, 3, ([s, at, c]) => editString(s, (all) => (all[index(at, all.length)] = characterOf(c)))],
  'string-fill!': [2, 4, ([s, c, start, end]) => editString(s, (all) => all.fill(characterOf(c), ...range(all.length, start, end)))],
  'string-copy!': [3, 5, ([to, at, s, start, end]) => editString(to, (all) => overwrite(all, at, slice(lettersOf(s), start, end)))],
  'string-copy': [1, 3, ([s, start, end]) => slice(lettersOf(s), start, end).join('')],
  substring: [2, 3, ([s, start, end]) => slice(lettersOf(s), start, end).join('')],
  'string-append': [0, MANY, joinStrings],
  'string->list': [1, 3, ([s, start, end]) => listOf(slice(lettersOf(s), start, end).map(character))],
  'string->vector': [1, 3, ([s, start, end]) => slice(lettersOf(s), start, end).map(character)],
  'list->string': [1, 1, ([list]) => join(itemsOf(list))],
  'vector->string': [1, 3, ([v, start, end]) => join(slice(vectorOf(v), start, end))],
  'string->number': [1, 2, ([s, radix]) => parseNumber(prefixOf(radix) + textOf(s)) ?? false],
  'string->symbol': [1, 1, ([s]) => symbol(textOf(s))],
  'symbol->string': [1, 1, ([name]) => nameOf(name) ?? expected('a symbol', name)],
  'symbol?': [1, 1, ([value]) => isSymbol(value)],
});
