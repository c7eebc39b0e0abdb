import { Worker } from 'node:worker_threads';
import { errorOf } from '../actors/failure.js';
import { safeEnd } from '../actors/thread-end.js';
import { GroovelogError, reasonOf } from '../errors.js';
import type { Command, Notice, Request, Setup } from './protocol.js';

interface Call {
  resolve(value?: unknown): void;
  reject(error: GroovelogError): void;
}

/** The owner's end of an audio worker. The worker keeps the program alive only while it is waited for. */
export class Link {
  /** The number of the latest call. */
  calls = 0;
  /** Why the worker is gone, if it died. */
  death: GroovelogError | undefined;
  readonly #worker: Worker;
  readonly #terminate: () => Promise<unknown>;
  readonly #pending = new Map<number, Call>();
  #batch: Request[] = [];
  #holds = 0;
  #hasEnded = false;

  constructor(setup: Setup, onNotice: (notice: Notice) => void) {
    // The host's flags are not ours: `--input-type`, for one, stops a worker from starting.
    const options = { workerData: setup, execArgv: [], name: 'groovelog audio' };
    this.#worker = new Worker(new URL('../../workers/audio.js', import.meta.url), options)
      .on('message', (notice: Notice) => {
        if (notice.type === 'done') this.#answer(notice);
        else if (!this.#hasEnded) onNotice(notice);
      })
      .on('error', (cause) => {
        const message = `the audio thread died (${reasonOf(cause)}); create the player again`;
        this.death = new GroovelogError('backend_error', message, { cause });
        onNotice({ type: 'failed', failure: this.death });
        this.#letGo();
      });
    this.#worker.unref();
    this.#terminate = safeEnd(() => this.#worker.terminate());
  }

  /** It goes with all the others of this turn. */
  send(command: Request): void {
    if (this.#batch.push(command) === 1) queueMicrotask(() => this.flush());
  }

  /** For what must not wait for the end of the turn. */
  flush(): void {
    const batch = this.#batch;
    if (batch.length === 0) return;
    this.#batch = [];
    const moved = batch.flatMap((each) => (each.type === 'sound' && each.padded?.buffer) || []);
    if (!this.#hasEnded) this.#worker.postMessage(batch, moved as ArrayBuffer[]);
  }

  /** Resolves once the effect is heard, or can no longer be. Only `open` and those that load a synth can reject. */
  call<Answer = void>(command: Command): Promise<Answer | void> {
    if (this.#hasEnded) return Promise.resolve();
    const call = ++this.calls;
    this.send({ ...command, call });
    const release = this.hold();
    return new Promise<Answer>((resolve, reject) => {
      this.#pending.set(call, { resolve, reject });
    }).finally(release);
  }

  /** Keeps the program alive until the function that it gives is called, once. */
  hold(): () => void {
    if (this.#holds++ === 0) this.#worker.ref();
    return () => {
      if (--this.#holds === 0) this.#worker.unref();
    };
  }

  async end(): Promise<void> {
    const release = this.hold();
    await this.call({ type: 'close' });
    this.#letGo();
    await this.#terminate();
    release();
  }

  #answer({ call, failure, value }: Extract<Notice, { type: 'done' }>): void {
    const pending = this.#pending.get(call);
    this.#pending.delete(call);
    if (failure) pending?.reject(errorOf(failure));
    else pending?.resolve(value);
  }

  #letGo(): void {
    this.#hasEnded = true;
    for (const call of this.#pending.values()) call.resolve();
    this.#pending.clear();
  }
}
