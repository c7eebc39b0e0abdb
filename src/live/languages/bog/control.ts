// Control constructs, as rewritings of the first goal. Tau's own cut searches every ancestor of every
// choice point, which no count of inferences bounds. Here `$cut(N)` keeps the first N choice points.
import { type Compound, type Rule, tau, type Term } from './tau.js';
import {
  all,
  compound,
  FAIL,
  isA,
  isCompound,
  isSameVariable,
  isList,
  isVariable,
  itemsOf,
  list,
  mismatch,
  numeral,
  TRUE,
  unchain,
  variable,
} from './terms.js';

/** Gives the alternatives. `height` is the number of choice points before them. */
type Control = (height: number, ...args: Term[]) => Term[];

const cut = (height: number) => compound('$cut', numeral(height));
const called = (goal: Term) => compound('call', goal);
const either = (height: number, test: Term, then: Term, otherwise: Term) => [
  all(called(test), cut(height), then),
  otherwise,
];
const not: Control = (height, goal) => either(height, goal, FAIL, TRUE);

const call: Control = (height, goal, ...more) => {
  if (!isCompound(goal)) throw mismatch(goal, 'a goal');
  return [prepare(compound(goal.id, ...goal.args, ...more), cut(height))];
};

export const CONTROLS = new Map(
  Object.entries<Control>({
    ';/2': (height, left, right) =>
      isA(left, '->/2') ? either(height, left.args[0], left.args[1], right) : [left, right],
    '->/2': (height, test, then) => either(height, test, then, FAIL),
    '\\+/1': not,
    'not/1': not,
    'once/1': (height, goal) => either(height, goal, TRUE, FAIL),
    'forall/2': (height, each, test) => not(height, all(called(each), compound('\\+', test))),
    ...Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8].map((arity) => [`call/${arity}`, call])),
  }),
);

/** Which arguments are goals. */
const GOAL_ARGUMENTS = new Map(
  Object.entries({
    ',/2': [0, 1],
    ';/2': [0, 1],
    '->/2': [0, 1],
    'forall/2': [0, 1],
    '\\+/1': [0],
    'not/1': [0],
    'once/1': [0],
    'call/1': [0],
    'chance/2': [1],
    'findall/3': [1],
  }),
);

/** Makes `beat(T, 2), beat(T, 4)` into `beat(T, [2, 4])`. As written, it could never hold. */
function joinBeats(goals: Term[]): Term[] {
  const kept: Term[] = [];
  const numbers = ({ args }: Compound) => (isList(args[1]!) ? itemsOf(args[1]!) : [args[1]!]);
  for (const goal of goals) {
    const isPartner = (each: Term) =>
      isA(each, 'beat/2') && isSameVariable(each.args[0], (goal as Compound).args[0]!);
    const index = isA(goal, 'beat/2') ? kept.findIndex(isPartner) : -1;
    if (index < 0) {
      kept.push(goal);
      continue;
    }
    // It takes the later place, where the numbers of both are known.
    const earlier = kept.splice(index, 1)[0] as Compound;
    const both = [...numbers(earlier), ...numbers(goal as Compound)];
    kept.push(compound('beat', earlier.args[0]!, list(both)));
  }
  return kept;
}

/** A body with `cutGoal` for each of its own cuts, and its beats joined. */
function prepare(body: Term, cutGoal: Term): Term {
  if (isVariable(body)) return called(body);
  if (!isCompound(body)) throw mismatch(body, 'a goal');
  const inner = (goal: Term) => prepare(goal, cutGoal);
  const [first, second] = body.args as [Term, Term];
  switch (body.indicator) {
    case '!/0':
      return cutGoal;
    case ',/2':
      return all(...joinBeats(unchain(body, ',/2').flat()).map(inner));
    case ';/2':
      return compound(';', inner(first), inner(second));
    case '->/2':
      return compound('->', joined(first), inner(second));
  }
  const places = GOAL_ARGUMENTS.get(body.indicator);
  if (!places) return body;
  const args = body.args.map((arg, index) => (places.includes(index) ? joined(arg) : arg));
  return compound(body.id, ...args);
}

/** A goal that is called gets its cuts then. By then its time may no longer be a variable. */
export const joined = (goal: Term): Term =>
  isVariable(goal) ? goal : prepare(goal, compound('!'));

const HEIGHT = variable('_Height');

/** `$entry(H)` gives H the number of choice points that there were when the clause was called. */
export function ruleOf(head: Compound, body: Term | null): Rule {
  if (!body) return new tau.type.Rule(head, null);
  const prepared = prepare(body, compound('$cut', HEIGHT));
  const hasCut = [...goalsOf(body)].some((goal) => goal.indicator === '!/0');
  return new tau.type.Rule(head, hasCut ? all(compound('$entry', HEIGHT), prepared) : prepared);
}

/** The goals that are written in a body, at any depth. */
export function* goalsOf(body: Term | null): Generator<Compound> {
  const waiting = body ? [body] : [];
  for (const goal of waiting) {
    if (!isCompound(goal)) continue;
    yield goal;
    for (const index of GOAL_ARGUMENTS.get(goal.indicator) ?? []) waiting.push(goal.args[index]!);
  }
}
