// Making, reading and printing terms.
import { GroovelogError, quote } from '../../../errors.js';
import { overLimit } from '../over-limit.js';
import { MAX_DEPTH, MAX_TERMS } from './limits.js';
import {
  type Compound,
  createSession,
  type Numeral,
  tau,
  type Term,
  type Variable,
} from './tau.js';

const { Num, Term: Structure, Var } = tau.type;
const session = createSession();
session.thread.__call_indicator = 'is/2';

export const compound = (name: string, ...args: Term[]): Compound => new Structure(name, args);
export const variable = (name: string): Variable => new Var(name);
/** A whole number is always an integer, so that 1 and 1.0 unify. */
export const numeral = (value: number): Numeral => new Num(value + 0);

export const isVariable = (term: Term): term is Variable => term instanceof Var;
export const isNumeral = (term: Term): term is Numeral => term instanceof Num;
export const isCompound = (term: Term): term is Compound => term instanceof Structure;
export const isA = (term: Term, indicator: string): term is Compound & { args: [Term, Term] } =>
  isCompound(term) && term.indicator === indicator;
export const isList = (term: Term): boolean => isA(term, './2') || isA(term, '[]/0');
export const isSameVariable = (a: Term, b: Term): boolean =>
  isVariable(a) && isVariable(b) && a.id === b.id;

export const TRUE = compound('true');
export const FAIL = compound('fail');
export const equal = (a: Term, b: Term) => compound('=', a, b);
export const all = (...goals: Term[]): Term =>
  goals.reduceRight((rest, goal) => compound(',', goal, rest));
export const list = (items: readonly Term[], tail: Term = compound('[]')): Term =>
  items.reduceRight((rest, item) => compound('.', item, rest), tail);

export const invalid = (cause: string) => new GroovelogError('invalid_argument', cause);

/** A variable stands where a value is needed. */
export class Unbound extends GroovelogError {
  constructor(what: string) {
    super('invalid_argument', `${what} is needed, but a variable has no value`);
  }
}

export function show(term: Term): string {
  if (isCompound(term)) return term.toString({ session, quoted: true });
  return isNumeral(term) ? String(term.value) : term.id;
}

export function mismatch(term: Term, what: string): GroovelogError {
  if (isVariable(term)) return new Unbound(what);
  return new GroovelogError('type_mismatch', `${quote(show(term))} is not ${what}`);
}

export function nameOf(term: Term, what: string): string {
  if (isCompound(term) && term.args.length === 0) return term.id;
  throw mismatch(term, what);
}

/** The operands of a chain such as `a, b, c`, and what ends it. */
export function unchain(term: Term, indicator: string): [items: Term[], last: Term] {
  const items: Term[] = [];
  for (; isA(term, indicator); term = term.args[1]) items.push(term.args[0]);
  return [items, term];
}

export function itemsOf(term: Term): Term[] {
  const [items, tail] = unchain(term, './2');
  if (!isA(tail, '[]/0')) throw mismatch(tail, 'a list');
  return items;
}

export function contains(term: Term, wanted: Term): boolean {
  if (!isCompound(term)) return isSameVariable(term, wanted);
  return !term.ground && term.args.some((arg) => contains(arg, wanted));
}

/** Tau shares a term without variables rather than copying it, so such a term is cheap. */
const GROUND_WEIGHT = 0.05;

/** What a copy costs, in terms. It refuses a term that is too large or too deep for Tau to walk. */
export function weightOf(whole: Term): number {
  let size = 0;
  let weight = 0;
  const visit = (term: Term, depth: number): void => {
    if (depth > MAX_DEPTH) throw overLimit(MAX_DEPTH, 'levels in a goal');
    for (let next: Term | undefined = term; next;) {
      if (++size > MAX_TERMS) throw overLimit(MAX_TERMS, 'terms in a goal');
      weight += next.ground ? GROUND_WEIGHT : 1;
      if (!isCompound(next)) return;
      const isCell: boolean = next.indicator === './2';
      if (isCell) visit(next.args[0]!, depth + 1);
      else for (const arg of next.args) visit(arg, depth + 1);
      next = isCell ? next.args[1] : undefined;
    }
  };
  visit(whole, 0);
  return weight;
}

/** Far above the rounding error of a time, and far below what is heard. */
export const EPSILON = 1e-9;
export const modulo = (a: number, b: number): number => a - b * Math.floor(a / b);

/** Evaluates with Tau's functions, but without its division of numbers into integers and floats. */
export function valueOf(term: Term): number {
  if (isNumeral(term)) return term.value;
  const operation = isCompound(term) && tau.arithmetic.evaluation[term.indicator];
  if (!operation) throw mismatch(term, 'a number');
  const args = term.args.map(valueOf);
  const value =
    term.id === 'mod' ? modulo(args[0]!, args[1]!) : operation.fn(...args, session.thread);
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw invalid(`${quote(show(term))} has no finite value`);
}

export function valueIn(term: Term, what: string, min: number, max: number): number {
  const value = valueOf(term);
  if (value >= min && value <= max) return value;
  throw invalid(`${what} must be from ${min} to ${max}, not ${value}`);
}

export function wholeIn(term: Term, what: string, min: number, max: number): number {
  const value = valueIn(term, what, min, max);
  if (Number.isInteger(value)) return value;
  throw invalid(`${what} must be a whole number, not ${value}`);
}

export function lookUp<T>(table: ReadonlyMap<string, T>, term: Term, what: string): T {
  const name = nameOf(term, `a ${what}`);
  const found = table.get(name);
  if (found !== undefined) return found;
  const known = [...table.keys()].join(', ');
  throw new GroovelogError('not_found', `there is no ${what} ${quote(name)}; use ${known}`);
}
