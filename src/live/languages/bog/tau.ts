// The part of Tau Prolog that Bog uses, with types. Its `consult`, which opens paths and URLs, is left out.
import { createRequire } from 'node:module';

export interface Variable {
  readonly id: string;
  readonly ground: false;
}
export interface Numeral {
  readonly value: number;
  readonly ground: true;
}
/** An atom is a compound with no arguments. */
export interface Compound {
  readonly id: string;
  readonly args: readonly Term[];
  /** As in `event/4`. */
  readonly indicator: string;
  /** Whether it has no variables. */
  readonly ground: boolean;
  /** The first goal of a conjunction. */
  select(): Term;
  /** The conjunction with another first goal, or without it. */
  replace(goal: Term | null): Compound;
  toString(options?: { session: Session; quoted: boolean }): string;
}
export type Term = Variable | Numeral | Compound;

export interface Rule {
  readonly head: Compound;
  readonly body: Term | null;
}
/** One way to go on with a proof. */
export interface State {
  readonly goal: Compound;
  parent: State | null;
  /** If set, the goal is `throw(Error)`. */
  readonly error?: boolean;
}
/** The values of variables, by name. */
export interface Substitution {
  readonly links: Record<string, Term>;
}
export type Predicate = readonly Rule[] | ((thread: Thread, state: State, goal: Compound) => void);

export interface Thread {
  /** The choice points. The last is tried next. */
  points: State[];
  /** Makes one inference from the last point. */
  step(): void;
  /** Only parses, and calls back before it returns. */
  query(text: string, on: { success(term: Term): void; error(thrown: Compound): void }): void;
  /** Named in the errors of arithmetic. */
  __call_indicator: string;
  __get_next_priority(priority: string): string;
}
export interface Session {
  readonly thread: Thread;
  readonly modules: { user: { rules: Record<string, Predicate> } };
  readonly flag: { char_conversion: Term };
  readonly __operators: Record<string, object>;
}

interface Tau {
  create(): Session;
  unify(left: Term, right: Term): Substitution | null;
  modules: Record<'system' | 'lists', { rules: Record<string, Predicate> }>;
  arithmetic: {
    evaluation: Record<string, { fn(...args: (number | Thread)[]): number | Compound }>;
  };
  type: {
    Var: new (id: string) => Variable;
    Num: new (value: number) => Numeral;
    Term: new (id: string, args: readonly Term[]) => Compound;
    Rule: new (head: Compound, body: Term | null) => Rule;
    Substitution: new (links: Record<string, Term>) => Substitution;
    State: new (goal: Compound) => State;
  };
}

const require = createRequire(import.meta.url);
export const tau = require('tau-prolog') as Tau;
(require('tau-prolog/modules/lists.js') as (into: Tau) => void)(tau);

export function createSession(): Session {
  const session = tau.create();
  session.flag.char_conversion = new tau.type.Term('off', []);
  // Tau would take `constructor` for an operator.
  for (const table of Object.values(session.__operators)) Object.setPrototypeOf(table, null);
  return session;
}
