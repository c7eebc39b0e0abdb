// Bog's own predicates, apart from timing and control.
import { overLimit } from '../over-limit.js';
import { MAX_TERMS } from './limits.js';
import type { Term } from './tau.js';
import {
  compound,
  EPSILON,
  equal,
  isList,
  isNumeral,
  itemsOf,
  list,
  lookUp,
  modulo,
  nameOf,
  numeral,
  show,
  valueIn,
  valueOf,
  wholeIn,
} from './terms.js';

/** What a predicate may know besides its arguments. */
export interface Surroundings {
  random(): number;
  parameter(name: string): number;
  /** How many hits of the rule's pattern come before this one. */
  count(): number;
}

/** Gives whether it holds, or else the goals that are its alternatives. */
type Builtin = (around: Surroundings, ...args: Term[]) => boolean | Term[];

const MAJOR = [0, 2, 4, 5, 7, 9, 11];
const MODES = ['ionian', 'dorian', 'phrygian', 'lydian', 'mixolydian', 'aeolian', 'locrian'];
const mode = (start: number) => rotated(MAJOR, start).map((key) => modulo(key - MAJOR[start]!, 12));

export const SCALES = new Map<string, number[]>([
  ...MODES.map((name, start): [string, number[]] => [name, mode(start)]),
  ['major', MAJOR],
  ['minor', mode(5)],
  ['major_pent', [0, 2, 4, 7, 9]],
  ['minor_pent', [0, 3, 5, 7, 10]],
  ['blues', [0, 3, 5, 6, 7, 10]],
]);

export const CHORDS = new Map([
  ['maj', [0, 4, 7]],
  ['min', [0, 3, 7]],
  ['dim', [0, 3, 6]],
  ['aug', [0, 4, 8]],
  ['sus2', [0, 2, 7]],
  ['sus4', [0, 5, 7]],
  ['dom7', [0, 4, 7, 10]],
  ['maj7', [0, 4, 7, 11]],
  ['min7', [0, 3, 7, 10]],
]);

function rotated<T>(items: readonly T[], by: number): T[] {
  return items.map((_, index) => items[modulo(index + by, items.length)]!);
}

const isNear = (a: number, b: number) => Math.abs(a - b) < EPSILON;
const whole = (term: Term, what: string) => wholeIn(term, what, -1e9, 1e9);
const gives = (result: Term, ...values: number[]): boolean | Term[] =>
  isNumeral(result)
    ? values.some((value) => isNear(value, result.value))
    : values.map((value) => equal(result, numeral(value)));

/** Numbers that differ by a rounding error are equal. */
function comparison(...orders: number[]): Builtin {
  return (_, left, right) => {
    const [a, b] = [valueOf(left), valueOf(right)];
    return orders.includes(isNear(a, b) ? 0 : Math.sign(a - b));
  };
}

const sum: Builtin = (_, a, b, result) => gives(result, valueOf(a) + valueOf(b));
const holds = (around: Surroundings, odds: Term) =>
  valueIn(odds, 'a probability', 0, 1) > around.random();

const pick: Builtin = (around, from, result) => {
  const items = itemsOf(from);
  return items.length > 0 && [equal(result, items[Math.floor(around.random() * items.length)]!)];
};

const cycle: Builtin = (around, from, result) => {
  const items = itemsOf(from);
  return items.length > 0 && [equal(result, items[modulo(around.count(), items.length)]!)];
};

const range: Builtin = (_, from, to, by, result) => {
  const [first, last] = [valueOf(from), valueOf(to)];
  const step = (Math.abs(valueOf(by)) || 1) * (last < first ? -1 : 1);
  const length = Math.floor((last - first) / step + EPSILON) + 1;
  if (length > MAX_TERMS) throw overLimit(MAX_TERMS, 'terms in a goal');
  return gives(result, ...Array.from({ length }, (_, index) => first + index * step));
};

const scale: Builtin = (_, root, name, degree, octave, result) => {
  const keys = lookUp(SCALES, name, 'scale');
  const index = whole(degree, 'the degree of scale/5') - 1;
  const octaves = valueOf(octave) + Math.floor(index / keys.length);
  return gives(result, valueOf(root) + keys[modulo(index, keys.length)]! + 12 * octaves);
};

const chord: Builtin = (_, root, name, octave, result) => {
  const lowest = valueOf(root) + 12 * valueOf(octave);
  return gives(result, ...lookUp(CHORDS, name, 'chord').map((key) => lowest + key));
};

const randomNumber: Builtin = (around, low, high, result) =>
  gives(result, valueOf(low) + around.random() * (valueOf(high) - valueOf(low)));

const randomInteger: Builtin = (around, low, high, result) => {
  const [first, end] = [Math.floor(valueOf(low)), Math.floor(valueOf(high))];
  return gives(result, first + Math.floor(around.random() * Math.max(1, end - first)));
};

export const BUILTINS = new Map(
  Object.entries<Builtin>({
    'is/2': (_, result, expression) => gives(result, valueOf(expression)),
    '=:=/2': comparison(0),
    '=\\=/2': comparison(-1, 1),
    '</2': comparison(-1),
    '>/2': comparison(1),
    '=</2': comparison(-1, 0),
    '>=/2': comparison(0, 1),
    'lt/2': comparison(-1),
    'gt/2': comparison(1),
    'lte/2': comparison(-1, 0),
    'gte/2': comparison(0, 1),
    'eq/2': (_, a, b) => [compound('==', a, b)],
    'add/3': sum,
    'transpose/3': sum,
    'within/3': (_, time, from, to) =>
      valueOf(time) > valueOf(from) - EPSILON && valueOf(time) < valueOf(to) + EPSILON,
    'cooldown/3': (_, now, last, gap) => valueOf(now) - valueOf(last) > valueOf(gap) - EPSILON,
    'distinct/1': (_, items) => new Set(itemsOf(items).map(show)).size === itemsOf(items).length,
    'rotate/3': (_, items, by, result) => [
      equal(result, list(rotated(itemsOf(items), whole(by, 'the shift of rotate/3')))),
    ],
    'range/4': range,
    'scale/5': scale,
    'chord/4': chord,
    'cycle/2': cycle,
    'pick/2': pick,
    // psnd's manual has the list last and takes one item. Its program has it first and takes each.
    'choose/2': (around, a, b) =>
      isList(a) && !isList(b) ? itemsOf(a).map((item) => equal(b, item)) : pick(around, b, a),
    'prob/1': holds,
    'chance/2': (around, odds, goal) => holds(around, odds) && [compound('call', goal)],
    'rand/3': randomNumber,
    'randint/3': randomInteger,
    'param/2': (around, name, result) =>
      gives(result, around.parameter(nameOf(name, "a parameter's name"))),
  }),
);
