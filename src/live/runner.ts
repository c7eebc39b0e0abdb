// Keeps a language's interpreter in step with the session's history, whatever becomes of its worker.
//
// Invariant: when a question is asked, the interpreter has been given exactly the code of the history.
// Where that is in doubt, after an undo, a failure or a killed worker, it is made again and replayed.
import { GroovelogError, reasonOf } from '../errors.js';
import { Turns } from '../time/turns.js';
import type { Language } from './language.js';
import { LanguageLink } from './thread/link.js';
import type { AnswerTo, Question } from './thread/protocol.js';

export type Step = Extract<Question, { type: 'evaluate' }>;

export interface RunnerHost {
  readonly values: SharedArrayBuffer;
  readonly timeLimitMs: number;
  /** The language's evaluations since it was last reset. */
  history(language: string): Step[];
  warn(message: string): void;
}

/** For loading an interpreter, which the time limit is not meant for. */
const START_LIMIT_MS = 60_000;

export class Runner {
  readonly #language: Language;
  readonly #host: RunnerHost;
  readonly #turns = new Turns();
  #link: LanguageLink | undefined;
  /** The interpreter is in step when these are equal. */
  #wanted = 0;
  #built = -1;
  #isAtomic = false;
  #isClosed = false;
  #evaluation: AbortController | undefined;

  constructor(language: Language, host: RunnerHost) {
    this.#language = language;
    this.#host = host;
  }

  /** Says that the history is no longer what the interpreter was given. */
  invalidate(): void {
    this.#wanted++;
  }

  /** Gets ready in the background. A failure will show at the next question. */
  prepare(): void {
    this.#take(() => this.#ready()).catch(() => {});
  }

  /** The caller must add the step to the history or call `invalidate`, unless it fails. */
  evaluate(
    step: Step,
    options: { signal?: AbortSignal; reset?: boolean },
  ): Promise<AnswerTo<Step>> {
    const { reset } = options;
    const own = (this.#evaluation = new AbortController());
    const signal = AbortSignal.any([own.signal, options.signal ?? []].flat());
    return this.#take(async () => {
      if (reset) this.invalidate();
      try {
        return await (await this.#ready(signal, reset)).ask(step, this.#host.timeLimitMs);
      } catch (error) {
        if (reset || !this.#isAtomic) this.invalidate();
        throw error;
      }
    }, signal);
  }

  /** For a question that changes nothing. */
  ask<Q extends Question>(question: Q, signal?: AbortSignal): Promise<AnswerTo<Q>> {
    const work = async () => (await this.#ready(signal)).ask(question, this.#host.timeLimitMs);
    return this.#take(work, signal);
  }

  /** Stops the evaluation that is under way, if there is one. */
  interrupt(): void {
    this.#evaluation?.abort(closed());
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#link?.kill(closed());
  }

  /** An abort kills the worker, also where it is busy with an earlier question. */
  async #take<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const abort = () => void this.#link?.kill(signal!.reason);
    signal?.addEventListener('abort', abort);
    try {
      return await this.#turns.take(work);
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  async #ready(signal?: AbortSignal, isEmpty = false): Promise<LanguageLink> {
    const { name, module } = this.#language;
    const { values, timeLimitMs } = this.#host;
    if (this.#link?.ended) {
      await this.#link.ended;
      this.#link = undefined;
      this.invalidate();
    }
    signal?.throwIfAborted();
    if (this.#isClosed) throw closed();
    const link = (this.#link ??= new LanguageLink({ liveLanguage: name, module, values }));
    while (this.#built !== this.#wanted) {
      const wanted = this.#wanted;
      const history = isEmpty ? [] : this.#host.history(name);
      this.#isAtomic = (await link.ask({ type: 'create' }, START_LIMIT_MS)).isAtomic;
      for (const step of history) {
        await link.ask(step, Math.max(2 * timeLimitMs, START_LIMIT_MS)).catch((error: unknown) => {
          if (link.ended) throw error;
          this.#host.warn(`an earlier evaluation in ${name} now fails: ${reasonOf(error)}`);
        });
      }
      this.#built = wanted;
    }
    return link;
  }
}

const closed = () => new GroovelogError('closed', 'the live session is closed');
