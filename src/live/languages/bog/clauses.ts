// Checks a parsed clause, and answers a query.
import { GroovelogError, printable } from '../../../errors.js';
import type { Source } from '../../../score/source.js';
import type { Stage } from '../../language.js';
import { joined, ruleOf } from './control.js';
import { type EventRule, eventRuleOf } from './events.js';
import { MAX_ANSWERS } from './limits.js';
import type { Parsed } from './parse.js';
import { isFixed, type Program } from './program.js';
import { Prover } from './prover.js';
import type { Compound, Rule } from './tau.js';
import {
  invalid,
  isA,
  isCompound,
  isVariable,
  itemsOf,
  list,
  lookUp,
  show,
  weightOf,
  TRUE,
} from './terms.js';
import { BAR } from './timing.js';
import { VOICES } from './voices.js';

export interface Clause {
  text: string;
  /** The same for clauses that differ only in layout and in the names of variables. */
  key: string;
  rule: Rule;
  event: EventRule | undefined;
}

/** Gives a refusal that has no place the one at `offset`. */
export function placed<T>(source: Source, offset: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof GroovelogError)) throw error;
    throw source.error(error.message, offset, error.code);
  }
}

export function clauseOf({ term, text }: Parsed): Clause {
  const [head, body] = isA(term, ':-/2') ? term.args : [term, null];
  // Tau reads a lone variable as a call of it.
  if (!isCompound(head) || /^[A-Z_]/.test(text)) throw invalid('a clause must start with a name');
  if (['?-/1', '-->/2'].includes(head.indicator)) throw invalid(`a slot cannot hold ${head.id}`);
  if (isFixed(head.indicator))
    throw invalid(`${printable(head.indicator)} is built in, and cannot be defined`);
  if (head.id === 'event' && head.args.length !== 4)
    throw invalid('an event has four arguments: event(Voice, Pitch, Velocity, T)');
  const isEvent = head.id === 'event';
  if (isEvent && !isVariable(head.args[0]!)) lookUp(VOICES, head.args[0]!, 'voice');
  weightOf(term);
  const event = isEvent ? eventRuleOf(head, joined(body ?? TRUE)) : undefined;
  return { text, key: show(term), rule: ruleOf(head, body), event };
}

/** Prints a line for each solution of `?- Goal`. */
export function answer({ term, variables }: Parsed, program: Program, stage: Stage): void {
  if (!isA(term, '?-/1')) throw invalid('a query is one goal');
  const shown = [...variables].filter(([name]) => !name.startsWith('_'));
  const template = list(shown.map(([, each]) => each));
  const answers = new Prover(program).solve((term as Compound).args[0]!, template, {
    random: () => stage.random('bog query'),
    parameter: (name) => stage.parameter(name),
    window: [0, BAR],
    count: () => 0,
  });
  let count = 0;
  for (const each of answers) {
    if (shown.length === 0) return stage.print('true.\n');
    if (++count > MAX_ANSWERS) return stage.print(`... and more than these ${MAX_ANSWERS}\n`);
    const values = itemsOf(each.term).map((value) => (isVariable(value) ? '_' : show(value)));
    const line = values.map((value, index) => `${shown[index]![0]} = ${value}`).join(', ');
    stage.print(`${printable(line)}\n`);
  }
  if (count === 0) stage.print('false.\n');
}
