// Joy's state between evaluations. Each works on a machine of its own, which is kept only if it succeeds.
import { GroovelogError, quote } from '../../../errors.js';
import { Source } from '../../../score/source.js';
import type { Interpreter, Stage } from '../../language.js';
import { overLimit } from '../over-limit.js';
import { Refusal } from './kinds.js';
import { MAX_DEFINITIONS } from './limits.js';
import { Machine } from './machine.js';
import { parseProgram, type Statement } from './parse.js';
import { Performer, USUAL_MANNER } from './performer.js';
import { DEFINERS } from './terms.js';
import { ReadError } from './tokens.js';
import { List, show } from './values.js';
import { BUILT_IN } from './words/index.js';

export class JoyInterpreter implements Interpreter {
  readonly isAtomic = true;
  readonly #definitions = new Map<string, List>();
  #stack = List.EMPTY;
  #manner = USUAL_MANNER;

  evaluate(code: string, stage: Stage): void {
    const source = new Source(code, stage.source);
    const origin = Symbol();
    const added = new Map<string, List>();
    const find = (name: string) =>
      added.get(name) ?? this.#definitions.get(name) ?? BUILT_IN.get(name);
    const performer = new Performer(stage, this.#manner);
    const machine = new Machine(this.#stack, { origin, find }, stage, performer);
    let definitions = this.#definitions.size;

    for (const statement of this.#read(source, origin)) {
      if (statement.type === 'line') performer.followOn();
      else if (statement.type === 'term') {
        try {
          machine.run(statement.value);
        } catch (error) {
          throw placed(error, machine, source, statement.offset);
        }
      } else {
        if (!(find(statement.name) instanceof List) && ++definitions > MAX_DEFINITIONS) {
          const { message, code } = overLimit(MAX_DEFINITIONS, 'definitions');
          throw source.error(message, statement.offset, code);
        }
        added.set(statement.name, statement.body);
      }
    }
    performer.finish();

    const isSame = machine.stack === this.#stack && performer.manner === this.#manner;
    if (isSame && added.size === 0 && !performer.hasPlayed && !machine.hasActed)
      stage.markUnchanged();
    this.#stack = machine.stack;
    this.#manner = performer.manner;
    for (const [name, body] of added) this.#definitions.set(name, body);
  }

  words(): Iterable<string> {
    return new Set([...BUILT_IN.keys(), ...DEFINERS, 'true', 'false', ...this.#definitions.keys()]);
  }

  /** `stack` is its values as they are written, with the top last. */
  inspect(topic: string): unknown {
    return topic === 'stack' ? Array.from(this.#stack, show).reverse() : undefined;
  }

  #read(source: Source, origin: symbol): Statement[] {
    try {
      return parseProgram(source.text, {
        origin,
        isDefined: (name) => this.#definitions.has(name),
        isBuiltIn: (name) => BUILT_IN.has(name),
      });
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
      throw source.error(error.message, error.offset, error.code);
    }
  }
}

/** A word from an earlier evaluation is not in this text, so the caret goes under its caller. */
function placed(error: unknown, { word, site }: Machine, source: Source, offset: number): unknown {
  if (!(error instanceof GroovelogError)) return error;
  const subject = word ? `${quote(word.name)}${error instanceof Refusal ? '' : ':'} ` : '';
  const caller = site && site !== word ? `in ${quote(site.name)}, ` : '';
  return source.error(caller + subject + error.message, site?.offset ?? offset, error.code);
}
