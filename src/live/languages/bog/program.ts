// All that a goal can call. A predicate of Tau's that is not named here does not exist for Bog.
import { GroovelogError, printable } from '../../../errors.js';
import { CONTROLS, goalsOf, ruleOf } from './control.js';
import { BUILTINS } from './predicates.js';
import { type Compound, type Predicate, type Rule, tau, type Term } from './tau.js';
import { weightOf } from './terms.js';
import { PATTERNS } from './timing.js';

/** None of these has an effect, reads anything but its arguments, or makes a new atom. */
const SYSTEM = `true/0 fail/0 false/0 =/2 \\=/2 ==/2 \\==/2 @</2 @>/2 @=</2 @>=/2 compare/3
  var/1 nonvar/1 atom/1 number/1 integer/1 float/1 atomic/1 compound/1 callable/1 is_list/1 ground/1
  functor/3 arg/3 =../2 copy_term/2 between/3 succ/2 sort/2 keysort/2
  findall/3 findall/4 $findall/4 $push_global_stack/2 $flush_global_stack/3`.split(/\s+/);

function adopted(rules: Record<string, Predicate>, indicator: string): [string, Predicate] {
  const found = rules[indicator]!;
  if (typeof found === 'function') return [indicator, found];
  return [indicator, found.map(({ head, body }) => ruleOf(head, body))];
}

const { system, lists } = tau.modules;
const LIBRARY = new Map([
  ...SYSTEM.map((indicator) => adopted(system.rules, indicator)),
  ...Object.keys(lists.rules).map((indicator) => adopted(lists.rules, indicator)),
]);

/** Goals that the engine handles itself. */
const SYNTAX = [',/2', '!/0', '$cut/1', '$entry/1'];
const FIXED = new Set([
  ...SYNTAX,
  ...SYSTEM,
  ...CONTROLS.keys(),
  ...PATTERNS.keys(),
  ...BUILTINS.keys(),
]);

/** Whether a clause may not define it. The list predicates may be replaced. */
export const isFixed = (indicator: string): boolean => FIXED.has(indicator) || indicator === ':/2';

export const nameIn = (indicator: string) => indicator.slice(0, indicator.lastIndexOf('/'));

export class Program {
  /** As Tau takes them. Every key has a slash, so none is a property of `Object`. */
  readonly predicates: Record<string, Predicate> = Object.fromEntries(LIBRARY);
  readonly #own = new Map<string, Rule[]>();
  readonly #weights = new Map<readonly Rule[], number>();

  constructor(rules: Iterable<Rule>) {
    for (const rule of rules) {
      const { indicator } = rule.head;
      if (!this.#own.has(indicator)) this.#own.set(indicator, (this.predicates[indicator] = []));
      this.#own.get(indicator)!.push(rule);
    }
  }

  get indicators(): string[] {
    return [...FIXED, ...Object.keys(this.predicates)];
  }

  /** Of a predicate's clauses, all of which Tau copies at each call. */
  weightOf(rules: readonly Rule[]): number {
    let weight = this.#weights.get(rules);
    if (weight === undefined) {
      weight = rules.reduce(
        (sum, { head, body }) => sum + weightOf(head) + weightOf(body ?? head),
        0,
      );
      this.#weights.set(rules, weight);
    }
    return weight;
  }

  /** The goals of a body and of all that it calls, apart from the predicates already `seen`. */
  *reach(body: Term, seen = new Set<string>()): Generator<Compound> {
    const bodies: (Term | null)[] = [body];
    for (const each of bodies)
      for (const goal of goalsOf(each)) {
        yield goal;
        if (seen.has(goal.indicator)) continue;
        seen.add(goal.indicator);
        for (const rule of this.#own.get(goal.indicator) ?? []) bodies.push(rule.body);
      }
  }

  has({ indicator }: Compound): boolean {
    return FIXED.has(indicator) || indicator in this.predicates;
  }

  unknown({ id, indicator }: Compound): GroovelogError {
    const other = this.indicators.find((each) => nameIn(each) === id);
    const cause = `there is no predicate ${indicator}${other ? `, but there is ${other}` : ''}`;
    return new GroovelogError('not_found', printable(cause));
  }
}
