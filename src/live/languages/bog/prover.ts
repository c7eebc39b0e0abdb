// Runs Tau one inference at a time. Each goal is checked against the program and the limits before Tau
// sees it, so it makes no difference whether the goal was written or was built while running.
import { GroovelogError, printable } from '../../../errors.js';
import { overLimit } from '../over-limit.js';
import { CONTROLS } from './control.js';
import { MAX_INFERENCES, MAX_TERMS } from './limits.js';
import { BUILTINS } from './predicates.js';
import type { Program } from './program.js';
import { type Compound, createSession, type State, tau, type Term } from './tau.js';
import {
  all,
  compound,
  contains,
  equal,
  invalid,
  isA,
  isCompound,
  isNumeral,
  isSameVariable,
  isVariable,
  mismatch,
  numeral,
  show,
  weightOf,
  Unbound,
  valueOf,
} from './terms.js';
import { type Hit, PATTERNS, TOLERANCE } from './timing.js';
import { unify } from './unify.js';

tau.unify = unify;

/** What one proof can ask. */
export interface Setting {
  random(): number;
  parameter(name: string): number;
  /** The beats in which a timing predicate gives values to a variable. */
  window: readonly [from: number, to: number];
  /** What `cycle` counts before any timing predicate. */
  count(): number;
  /** If given, the proof only looks for times: a branch ends where it first says anything of its answer. */
  survey?: { found(time: number): void; giveUp(): void; beat: number };
}

export interface Answer {
  term: Term;
  /** Of the last timing predicate that held. */
  hit: Hit | undefined;
}

interface Branch extends State {
  hit?: Hit | undefined;
  /** The number of choice points when its parent was called. */
  height?: number;
}

/** Tau copies the waiting goals at each inference, so every so many terms count as one more. */
const TERMS_PER_INFERENCE = 100;
/** These make as many terms as that argument says, in one inference. */
const COUNT_ARGUMENT = new Map(Object.entries({ 'length/2': 1, 'functor/3': 2, 'replicate/3': 1 }));

function answerOf(goal: Term): Term {
  while (isA(goal, ',/2')) goal = goal.args[1];
  return (goal as Compound).args[0]!;
}

/** Its proofs share one allowance of inferences. */
export class Prover {
  readonly #program: Program;
  readonly #session = createSession();
  #inferences = 0;

  constructor(program: Program) {
    this.#program = program;
    this.#session.modules.user.rules = program.predicates;
  }

  /** Gives `template` as each solution of the goal binds it. */
  *solve(goal: Term, template: Term, setting: Setting): Generator<Answer> {
    const whole = all(compound('call', goal), compound('$answer', template)) as Compound;
    const points: Branch[] = (this.#session.thread.points = [new tau.type.State(whole)]);
    const { survey } = setting;
    for (let branch; (branch = points.pop());) {
      try {
        if (branch.error) throw failure(branch.goal);
        const weight = weightOf(branch.goal);
        this.#spend(1 + weight / TERMS_PER_INFERENCE);
        const time = survey && answerOf(branch.goal);
        if (time && !isVariable(time)) survey.found(valueOf(time));
        else if (isA(branch.goal, '$answer/1'))
          yield { term: answerOf(branch.goal), hit: branch.hit };
        else this.#step(branch, weight, setting, time);
      } catch (error) {
        if (error instanceof RangeError)
          throw new GroovelogError('out_of_range', 'a term is nested too deeply');
        if (!(survey && error instanceof Unbound)) throw error;
        survey.giveUp();
      }
    }
  }

  /** `sought` is the variable that a survey looks for. */
  #step(branch: Branch, weight: number, setting: Setting, sought: Term | undefined): void {
    const points: Branch[] = this.#session.thread.points;
    const goal = branch.goal.select();
    if (!isCompound(goal)) throw mismatch(goal, 'a goal');
    const { indicator, args } = goal;
    const proceed = (next: Term | null, hit = branch.hit) => {
      const state: Branch = new tau.type.State(branch.goal.replace(next));
      state.hit = hit;
      this.#spend(0.1);
      points.push(state);
    };
    const offer = (outcome: boolean | Term[]) => {
      if (outcome === true) proceed(null);
      else if (outcome) for (const next of outcome.toReversed()) proceed(next);
    };

    const control = CONTROLS.get(indicator);
    const builtin = BUILTINS.get(indicator);
    const pattern = PATTERNS.get(indicator)?.(...args.slice(1));
    const first = args[0]!;
    if (control) offer(control(points.length, ...args));
    else if (builtin) {
      const count = () => branch.hit?.count ?? setting.count();
      offer(builtin({ ...setting, count }, ...args));
    } else if (pattern && sought && isSameVariable(first, sought)) {
      const survey = setting.survey!;
      for (const { time } of pattern(survey.beat, survey.beat + 1)) survey.found(time);
    } else if (pattern && isVariable(first)) {
      const hits = pattern(...setting.window);
      for (const hit of hits.toReversed()) proceed(equal(first, numeral(hit.time)), hit);
    } else if (pattern) {
      const time = valueOf(first);
      const [hit] = pattern(time - TOLERANCE, time + TOLERANCE);
      if (hit) proceed(null, hit);
    } else if (indicator === '$entry/1') proceed(equal(first, numeral(branch.height!)));
    else if (indicator === '$cut/1') {
      points.length = Math.min(points.length, valueOf(first));
      proceed(null);
    } else this.#infer(branch, goal, weight, sought);
  }

  /** The only way into Tau's resolution. */
  #infer(branch: Branch, goal: Compound, weight: number, sought: Term | undefined): void {
    const predicate = this.#program.predicates[goal.indicator];
    if (!predicate) throw this.#program.unknown(goal);
    if (typeof predicate !== 'function')
      this.#spend(this.#program.weightOf(predicate) / TERMS_PER_INFERENCE);
    else if (sought && goal.id !== '=' && contains(goal, sought)) throw new Unbound('the time');
    const count = goal.args[COUNT_ARGUMENT.get(goal.indicator) ?? -1];
    if (count && isNumeral(count) && count.value > MAX_TERMS)
      throw overLimit(MAX_TERMS, 'terms in a goal');

    const { thread } = this.#session;
    const points: Branch[] = thread.points;
    const height = points.push(branch) - 1;
    thread.step();
    this.#spend(((points.length - height) * weight) / TERMS_PER_INFERENCE);
    // With no parents, Tau has no ancestors to search or to keep.
    for (const next of points.slice(height))
      Object.assign(next, { parent: null, height, hit: branch.hit });
  }

  #spend(inferences: number): void {
    this.#inferences += inferences;
    if (this.#inferences > MAX_INFERENCES) throw overLimit(MAX_INFERENCES, 'inferences');
  }
}

/** From `throw(error(What, Where))`. */
function failure(thrown: Compound): GroovelogError {
  const [what, where] = (thrown.args[0] as Compound).args as [Term, Term];
  if (isA(what, 'instantiation_error/0')) return new Unbound(`an argument of ${show(where)}`);
  return invalid(printable(`${show(where)} gave ${show(what)}`));
}
