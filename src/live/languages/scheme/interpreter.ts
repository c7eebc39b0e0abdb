// A Scheme top level. Everything that a program can change is made anew for each one.
import { printable } from '../../../errors.js';
import { Source } from '../../../score/source.js';
import type { Interpreter, Stage } from '../../language.js';
import { BYTEVECTORS } from './bytevectors.js';
import { CORE_SYNTAX } from './core-syntax.js';
import { DATA } from './data.js';
import { DERIVED_SYNTAX } from './derived-syntax.js';
import { form, HIDDEN } from './forms.js';
import { Libraries } from './libraries.js';
import type { Bindings, Environment } from './lips-types.js';
import { nameOfKey, newScope } from './lips.js';
import { CONTROL, run, Stop } from './machine.js';
import { musicProcedures } from './music.js';
import { NUMBERS } from './numbers.js';
import { portProcedures } from './ports.js';
import { PRELUDE } from './prelude.js';
import { brief, print } from './printer.js';
import { readAll } from './reader.js';
import { SUPPORT, valuesOf } from './support.js';
import { TEXT } from './text.js';
import { Timeline } from './timeline.js';
import { type ErrorObject, nativesOf, symbol } from './values.js';

const MAX_MESSAGE = 1000;
const PRELUDE_FORMS = readAll(PRELUDE, (cause) => new Error(`the prelude: ${cause}`));

function causeOf({ message, irritants }: ErrorObject): string {
  const cause = [message, ...irritants.slice(0, 20).map(brief)].join(' ');
  return printable(cause.length > MAX_MESSAGE ? `${cause.slice(0, MAX_MESSAGE)}…` : cause);
}

export class SchemeInterpreter implements Interpreter {
  /** The standard names again, for the special forms to use whatever a program redefines. */
  readonly #hidden = newScope(null);
  /** The prelude's scope, which no program's scope leads to. */
  readonly #base: Environment;
  readonly #standard: Bindings;
  readonly #top: Environment;
  #timeline!: Timeline;
  #isLineOpen = false;

  constructor() {
    const newTopLevel = () => newScope(this.#hidden, { ...this.#standard });
    const current = (name: string) => run(form(name), this.#top);
    this.#base = newScope(this.#hidden, {
      ...NUMBERS,
      ...TEXT,
      ...BYTEVECTORS,
      ...DATA,
      ...SUPPORT,
      ...CONTROL,
      ...CORE_SYNTAX,
      ...DERIVED_SYNTAX,
      ...new Libraries(() => this.#standard, newTopLevel).bindings,
      ...portProcedures((text) => this.#print(text), current),
      ...musicProcedures(() => this.#timeline),
      ...nativesOf({
        'interaction-environment': [0, 0, () => this.#top],
        'scheme-report-environment': [0, 1, newTopLevel],
        'null-environment': [0, 1, newTopLevel],
      }),
    });
    this.#hideBase();
    for (const { datum } of PRELUDE_FORMS) run(datum, this.#base);
    this.#hideBase();
    const all = Object.entries(this.#base.__env__);
    this.#standard = Object.fromEntries(all.filter(([name]) => !/^%|^promise$/.test(name)));
    this.#top = newTopLevel();
  }

  evaluate(code: string, stage: Stage): void {
    const source = new Source(code, stage.source);
    const forms = readAll(source.text, (...fault) => source.error(...fault));
    const raise = this.#base.get(symbol('raise'));
    this.#timeline = new Timeline(stage);
    this.#isLineOpen = false;
    let value: unknown;
    for (const { datum, at } of forms) {
      try {
        value = run(datum, this.#top, raise);
      } catch (error) {
        if (!(error instanceof Stop)) throw error;
        run(form('%reset!'), this.#top);
        if (error.failure) throw source.error(causeOf(error.failure), at, error.failure.code);
        value = undefined;
        break;
      }
    }
    this.#timeline.finish();
    for (const each of valuesOf(value))
      if (each !== undefined)
        this.#print(`${this.#isLineOpen ? '\n' : ''}${print(each, 'write')}\n`);
    if (this.#isLineOpen) this.#print('\n');
  }

  words(): string[] {
    return Object.keys(this.#top.__env__)
      .filter((name) => !name.startsWith(HIDDEN))
      .map(nameOfKey);
  }

  #hideBase(): void {
    for (const [name, value] of Object.entries(this.#base.__env__))
      this.#hidden.__env__[HIDDEN + name] = value;
  }

  #print(text: string): void {
    this.#timeline.stage.print(text);
    if (text !== '') this.#isLineOpen = !text.endsWith('\n');
  }
}
