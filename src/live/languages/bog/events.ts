// The sounds of one event rule in one beat. A survey with T unbound finds the times worth trying, and the
// rule is then proved at each with T bound. So a cut or a negation acts on one time, and not on the others.
import type { Stage } from '../../language.js';
import type { Program } from './program.js';
import { Prover, type Setting } from './prover.js';
import type { Compound, Term } from './tau.js';
import {
  all,
  compound,
  equal,
  invalid,
  isVariable,
  lookUp,
  numeral,
  Unbound,
  valueOf,
  variable,
} from './terms.js';
import { BAR, GRID, grid, PATTERNS, tidy } from './timing.js';
import { type Sound, VOICES } from './voices.js';

export interface EventRule {
  /** The head, for its voice, pitch and velocity. */
  head: Compound;
  /** A variable of the body. */
  time: Term;
  body: Term;
}

export function eventRuleOf(head: Compound, body: Term): EventRule {
  const written = head.args[3]!;
  if (isVariable(written)) return { head, time: written, body };
  const time = variable('_Time');
  return { head, time, body: all(body, compound('is', time, written)) };
}

/** The grid, and the times of every timing goal with constant arguments that the rule can reach. */
function likelyTimes(rule: EventRule, program: Program, beat: number): number[] {
  const patterns = [grid];
  for (const { indicator, args } of program.reach(rule.body)) {
    try {
      const pattern = PATTERNS.get(indicator)?.(...args.slice(1));
      if (pattern) patterns.push(pattern);
    } catch (error) {
      if (!(error instanceof Unbound)) throw error;
    }
  }
  return patterns.flatMap((pattern) => pattern(beat, beat + 1).map(({ time }) => time));
}

function soundOf(event: Compound, at: number, step: number): Sound {
  const [name, pitchTerm, level] = event.args as [Term, Term, Term];
  const voice = lookUp(VOICES, name, 'voice');
  const pitch = 'key' in voice ? voice.key : Math.round(valueOf(pitchTerm)) + 0;
  if (pitch < 0 || pitch > 127) throw invalid(`a pitch must be from 0 to 127, not ${pitch}`);
  const velocity = Math.round(127 * Math.max(0, Math.min(1, valueOf(level))));
  return { voice, pitch, velocity, at, step };
}

/** `stream` names the rule's random numbers. */
export function soundsOf(
  rule: EventRule,
  program: Program,
  beat: number,
  stage: Stage,
  stream: string,
): Sound[] {
  const prover = new Prover(program);
  const common: Pick<Setting, 'parameter' | 'window'> = {
    parameter: (name) => stage.parameter(name),
    // A bar each way, so that `every(S, 4), T is S + 1.5` finds its S.
    window: [Math.max(0, beat - BAR), beat + 1 + BAR],
  };
  const offsets = new Set<number>();
  const found = (time: number) => {
    const at = tidy(time - beat);
    if (at >= 0 && at < 1) offsets.add(at);
  };
  let needsGrid = false;
  const needsTime = () => {
    throw new Unbound('the time');
  };
  const survey = { beat, found, giveUp: () => (needsGrid = true) };
  const searching = { ...common, survey, random: needsTime, count: needsTime };
  const untimed = [...prover.solve(rule.body, rule.time, searching)];
  if (needsGrid || untimed.length > 0) likelyTimes(rule, program, beat).forEach(found);

  return [...offsets].flatMap((at) => {
    const time = tidy(beat + at);
    const answers = prover.solve(all(equal(rule.time, numeral(time)), rule.body), rule.head, {
      ...common,
      random: () => stage.random(`${stream}@${time}`),
      count: () => Math.floor(time / GRID),
    });
    return Array.from(answers, ({ term, hit }) => soundOf(term as Compound, at, hit?.step ?? GRID));
  });
}
