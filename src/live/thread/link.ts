import { Worker } from 'node:worker_threads';
import { errorOf } from '../../actors/failure.js';
import { safeEnd } from '../../actors/thread-end.js';
import { GroovelogError, reasonOf } from '../../errors.js';
import { errnoOf } from '../../files/file-error.js';
import { SourceError } from '../../score/source.js';
import { MAX_HEAP_MB } from '../limits.js';
import type { AnswerTo, LanguageData, Question, Reply } from './protocol.js';

/** How long a worker that is to be killed may go on loading its language. */
const LOADING_GRACE_MS = 10_000;

/** The session's end of a language's worker. Only the wait for an answer keeps the program alive. */
export class LanguageLink {
  /** Set once the worker is gone or going, and settled when it is gone. */
  ended: Promise<unknown> | undefined;
  readonly #worker: Worker;
  readonly #name: string;
  readonly #terminate: () => Promise<unknown>;
  /** Resolves at the first answer, which is given once the language's modules are in. */
  readonly #loaded: Promise<unknown>;
  #pending: { resolve(value: unknown): void; reject(error: unknown): void } | undefined;

  constructor(data: LanguageData) {
    this.#name = data.liveLanguage;
    this.#worker = new Worker(new URL('../../../workers/language.js', import.meta.url), {
      workerData: data,
      name: `groovelog ${data.liveLanguage}`,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB },
    })
      .on('message', (reply: Reply) => this.#hear(reply))
      .on('error', (cause) => void this.kill(this.#deathBy(cause)))
      .on('exit', () => void this.kill(this.#deathBy('it ended its own thread')));
    this.#loaded = new Promise((resolve) =>
      this.#worker.once('message', resolve).once('exit', resolve),
    );
    this.#worker.unref();
    this.#terminate = safeEnd(() => this.#worker.terminate());
  }

  /** One at a time. The worker is killed if it has not answered within the limit. */
  async ask<Q extends Question>(question: Q, limitMs: number): Promise<AnswerTo<Q>> {
    const timer = setTimeout(() => {
      const message = `${this.#name} was stopped at its time limit of ${limitMs / 1000} s`;
      void this.kill(new GroovelogError('out_of_range', message));
    }, limitMs);
    try {
      return (await new Promise((resolve, reject) => {
        this.#pending = { resolve, reject };
        this.#worker.postMessage(question);
      })) as AnswerTo<Q>;
    } finally {
      clearTimeout(timer);
      this.#pending = undefined;
    }
  }

  /** A question that is under way is rejected with the reason. */
  kill(reason: unknown): Promise<unknown> {
    this.#pending?.reject(reason);
    return (this.ended ??= this.#end());
  }

  /** A thread that is ended while it opens a module's file leaves the file open for good. */
  async #end(): Promise<void> {
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, LOADING_GRACE_MS);
      void this.#loaded.then(() => {
        clearTimeout(timer);
        resolve();
      });
    });
    await this.#terminate();
  }

  #hear(reply: Reply): void {
    if ('value' in reply) return this.#pending?.resolve(reply.value);
    const { failure, place } = reply;
    this.#pending?.reject(
      place
        ? new SourceError(failure.code, failure.message, place.line, place.column)
        : errorOf(failure),
    );
  }

  #deathBy(cause: unknown): GroovelogError {
    return errnoOf(cause) === 'ERR_WORKER_OUT_OF_MEMORY'
      ? new GroovelogError(
          'out_of_range',
          `${this.#name} was stopped at its limit of ${MAX_HEAP_MB} MB`,
        )
      : new GroovelogError('backend_error', `${this.#name} failed: ${reasonOf(cause)}`, { cause });
  }
}
