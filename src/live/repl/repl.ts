// Takes lines, from whatever console gives them, and makes evaluations and commands of them.
import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { asGroovelogError, GroovelogError } from '../../errors.js';
import { MAX_CODE } from '../limits.js';
import { languageNamed } from '../registry.js';
import type { LiveSession } from '../session.js';
import type { Desk } from './command.js';
import { bareOrderIn, obey, type Order, orderIn, QUIT, WAIT } from './commands.js';

/** The REPL's side of a terminal or a pipe. */
export interface Console {
  /** Undefined at the end of the input. */
  read(prompt: string): Promise<string | undefined>;
  /** Whether `read` would not have to wait. */
  readonly hasLine: boolean;
  /** Ends the last line, if the text does not. */
  print(text: string): void;
  complain(message: string): void;
}

/** Lines that come together start together, unless it takes longer than this to evaluate them. */
const MAX_HOLD_MS = 10_000;

export class Repl {
  errors = 0;
  readonly #session: LiveSession;
  readonly #console: Console;
  /** The lines of an entry that is not complete. */
  #pending = '';
  #running: AbortController | undefined;

  constructor(session: LiveSession, console: Console) {
    this.#session = session;
    this.#console = console;
  }

  get prompt(): string {
    const { language } = this.#session;
    return `${this.#pending === '' ? language : '.'.repeat(language.length)}> `;
  }

  /** Stops what is running, or else forgets an entry that has been begun. False if there was neither. */
  interrupt(): boolean {
    const hadWork = this.#running !== undefined || this.#pending !== '';
    this.#running?.abort(new GroovelogError('closed', 'interrupted'));
    this.#pending = '';
    return hadWork;
  }

  /** Gives true if it was told to quit, and false at the end of the input. */
  async run(): Promise<boolean> {
    for (let line; (line = await this.#console.read(this.prompt)) !== undefined;) {
      const last = await this.#session.together(() => this.#takeRun(line!));
      if (last === QUIT) return true;
      if (last === WAIT)
        await this.#attempt(({ signal }) =>
          Promise.race([this.#session.finished(), once(signal, 'abort')]),
        );
    }
    await this.#flush();
    return false;
  }

  /** Takes a line, and those that wait behind it. */
  async #takeRun(first: string) {
    const deadline = performance.now() + MAX_HOLD_MS;
    for (
      let line: string | undefined = first;
      line !== undefined;
      line = await this.#console.read(this.prompt)
    ) {
      const command = await this.#take(line);
      if (command === QUIT || command === WAIT) return command;
      if (!this.#console.hasLine) await nextTurn();
      if (!this.#console.hasLine || performance.now() > deadline) break;
    }
    return undefined;
  }

  async #take(line: string) {
    const language = languageNamed(this.#session.language);
    const order = orderIn(line, language) ?? (await this.#bareOrder(line));
    if (order) {
      await this.#flush();
      await this.#attempt((desk) => obey(order, desk));
      return order.command;
    }
    if (this.#pending === '' && line.trim() === '') return undefined;
    this.#pending += `${line}\n`;
    const isComplete =
      this.#pending.length > MAX_CODE || (language.isComplete?.(this.#pending) ?? true);
    if (isComplete) await this.#flush();
    return undefined;
  }

  async #bareOrder(line: string): Promise<Order | undefined> {
    const order = this.#pending === '' ? bareOrderIn(line) : undefined;
    if (!order) return undefined;
    const words = await this.#session.inspect('words').catch(() => []);
    return (words as string[]).includes(order.name) ? undefined : order;
  }

  async #flush(): Promise<void> {
    const code = this.#pending.trimEnd();
    this.#pending = '';
    if (code !== '') await this.#attempt((desk) => desk.evaluate(code));
  }

  async #attempt(work: (desk: Desk) => Promise<unknown>): Promise<void> {
    const [session, console] = [this.#session, this.#console];
    const { signal } = (this.#running = new AbortController());
    try {
      await work({
        session,
        signal,
        say: (...lines) => console.print(lines.map((line) => `${line}\n`).join('')),
        warn: (message) => console.complain(message),
        async evaluate(code, options) {
          const { output, warnings } = await session.evaluate(code, { ...options, signal });
          console.print(output);
          for (const warning of warnings) console.complain(warning);
        },
      });
    } catch (error) {
      this.errors++;
      console.complain(asGroovelogError(error).message);
    } finally {
      this.#running = undefined;
    }
  }
}
