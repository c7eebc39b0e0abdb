// One worker of an input lane, seen from the thread that started it.
import { Worker } from 'node:worker_threads';
import { GroovelogError, reasonOf } from '../errors.js';
import { errorOf } from './failure.js';
import { type LaneData, raise, type Report, sharedCounter } from './input-protocol.js';
import { safeEnd } from './thread-end.js';

const ENTRY = new URL('../../workers/input.js', import.meta.url);
/** Longer than a worker may take to end its child process. */
const GRACE_MS = 3000;

export class InputThread {
  /** Resolves once the source is being read, or the thread has ended with no failure. */
  readonly started: Promise<void>;
  /** Settles once the thread has gone, and rejects if it failed. */
  readonly ended: Promise<void>;
  readonly #worker: Worker;
  readonly #stop = sharedCounter();
  readonly #end: () => Promise<unknown>;
  #stopped: Promise<unknown> | undefined;

  constructor(data: Omit<LaneData<unknown>, 'stop'>, onProblem: (error: GroovelogError) => void) {
    // The host's flags are not ours: `--input-type`, for one, stops a worker from starting.
    const worker = new Worker(ENTRY, { workerData: { ...data, stop: this.#stop }, execArgv: [] });
    let failure: GroovelogError | undefined;
    this.#worker = worker;
    this.#end = safeEnd(() => this.#askToEnd());
    worker.on('exit', () => void this.stop());
    this.ended = new Promise((resolve, reject) => {
      worker.on('error', (cause) => {
        const message = `the input worker died (${reasonOf(cause)})`;
        failure ??= new GroovelogError('backend_error', message, { cause });
      });
      worker.on('exit', () => (failure ? reject(failure) : resolve()));
    });
    this.started = new Promise((resolve, reject) => {
      this.ended.then(resolve, reject);
      worker.on('message', (report: Report) => {
        if (report.type === 'started') resolve();
        else if (report.type === 'problem') onProblem(errorOf(report.failure));
        else if (report.type === 'failed') failure = errorOf(report.failure);
      });
    });
  }

  keepProgramAlive(isKept: boolean): void {
    if (isKept) this.#worker.ref();
    else this.#worker.unref();
  }

  /** This never fails. */
  async stop(): Promise<void> {
    await (this.#stopped ??= this.#end());
  }

  /** The worker is asked first, since only it can collect its child process. */
  async #askToEnd(): Promise<void> {
    raise(this.#stop);
    const timer = setTimeout(() => void this.#worker.terminate(), GRACE_MS);
    this.#worker.ref();
    await this.ended.catch(() => {});
    clearTimeout(timer);
  }
}
