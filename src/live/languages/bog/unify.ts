// Stands in for Tau's unification, which follows a binding only once: there, `f(X, Y, Z) = f(Y, Z, 1)`
// leaves X unbound. This one also refuses cyclic terms, and bounds its own work.
import { overLimit } from '../over-limit.js';
import { MAX_TERMS } from './limits.js';
import { type Substitution, tau, type Term } from './tau.js';
import { compound, isCompound, isNumeral, isSameVariable, isVariable, list } from './terms.js';

/** Enough to compare, check and copy the largest goal several times. */
const MAX_VISITS = 20 * MAX_TERMS;

export function unify(left: Term, right: Term): Substitution | null {
  const bindings = new Map<string, Term>();
  let visits = 0;

  const follow = (term: Term): Term => {
    if (++visits > MAX_VISITS) throw overLimit(MAX_TERMS, 'terms in a goal');
    const bound = isVariable(term) && bindings.get(term.id);
    return bound ? follow(bound) : term;
  };

  const bind = (name: string, value: Term): boolean => {
    const waiting = [value];
    for (const each of waiting) {
      const term = follow(each);
      if (isVariable(term) && term.id === name) return false;
      if (isCompound(term) && !term.ground) waiting.push(...term.args);
    }
    bindings.set(name, value);
    return true;
  };

  const resolve = (start: Term): Term => {
    let term = follow(start);
    const items: Term[] = [];
    for (
      ;
      isCompound(term) && !term.ground && term.indicator === './2';
      term = follow(term.args[1]!)
    )
      items.push(resolve(term.args[0]!));
    if (isCompound(term) && !term.ground) term = compound(term.id, ...term.args.map(resolve));
    return list(items, term);
  };

  const pairs: [Term, Term][] = [[left, right]];
  for (const pair of pairs) {
    const [a, b] = [follow(pair[0]), follow(pair[1])];
    if (a === b || isSameVariable(a, b)) continue;
    // A clause's head is on the right. Binding its variables first keeps the names in a query.
    if (isVariable(b)) {
      if (!bind(b.id, a)) return null;
    } else if (isVariable(a)) {
      if (!bind(a.id, b)) return null;
    } else if (isCompound(a) && isCompound(b) && a.indicator === b.indicator)
      a.args.forEach((arg, index) => pairs.push([arg, b.args[index]!]));
    else if (!(isNumeral(a) && isNumeral(b) && a.value === b.value)) return null;
  }
  const links: Record<string, Term> = {};
  for (const [name, value] of bindings) links[name] = resolve(value);
  return new tau.type.Substitution(links);
}
