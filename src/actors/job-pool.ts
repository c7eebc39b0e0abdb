// Runs jobs on worker threads. Threads start with the first job, do not keep a finished program
// alive, and end when they have been idle for a while.
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { type ActorRefFrom, createActor, toPromise } from 'xstate';
import { jobMachine } from './job-machine.js';
import { type JobReply, type JobRequest, makeControl, type Progress } from './job-protocol.js';
import { safeEnd } from './thread-end.js';

const IDLE_MS = 10_000;

/** What all long work takes. */
export interface JobOptions {
  /** Cancels the work, which then rejects with the signal's reason and leaves no output. */
  signal?: AbortSignal;
  /** Called as the work advances; the last call has `done === total`. */
  onProgress?: (progress: Progress) => void;
}

type Job = ActorRefFrom<typeof jobMachine>;

export class JobPool {
  readonly size: number;
  readonly #workerFile: URL;
  /** Jobs wait here and not in piscina, whose queue can stall once its last worker has died. */
  readonly #queued = new Set<Job>();
  readonly #running = new Set<Job>();
  #threads: Piscina | undefined;
  #endThreads: (() => Promise<unknown>) | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  /** `workerFile` exports `handleJob`, as `jobHandler` makes it. */
  constructor(workerFile: URL, size = availableParallelism()) {
    this.#workerFile = workerFile;
    this.size = size;
  }

  /** For tests, which cannot otherwise see when threads start. */
  get threadCount(): number {
    return this.#threads?.threads.length ?? 0;
  }

  async run(
    task: string,
    input: unknown,
    label: string,
    options: JobOptions = {},
  ): Promise<unknown> {
    const { signal, onProgress } = options;
    signal?.throwIfAborted();
    const request: JobRequest = { task, input, control: makeControl() };
    const job: Job = createActor(jobMachine, {
      input: {
        request,
        label,
        attempt: (kill) => this.#start().run(request, { signal: kill }) as Promise<JobReply>,
        onProgress(progress) {
          // This runs from a timer, where a throw would take the host down.
          try {
            if (!signal?.aborted) onProgress?.(progress);
          } catch (reason) {
            job.send({ type: 'cancel', reason });
          }
        },
      },
    }).start();
    const cancel = () => job.send({ type: 'cancel', reason: signal?.reason });
    signal?.addEventListener('abort', cancel);

    const ended = toPromise(job);
    this.#queued.add(job);
    this.#advance();
    try {
      const outcome = await ended;
      if (!outcome.ok) throw outcome.error;
      signal?.throwIfAborted();
      return outcome.value;
    } finally {
      signal?.removeEventListener('abort', cancel);
      this.#queued.delete(job);
      this.#running.delete(job);
      this.#advance();
    }
  }

  /** Ends the threads now, unless some job still needs them. The next job starts new ones. */
  async rest(): Promise<void> {
    if (this.#running.size > 0) return;
    clearTimeout(this.#idleTimer);
    const end = this.#endThreads;
    this.#threads = this.#endThreads = undefined;
    await end?.();
  }

  #advance(): void {
    clearTimeout(this.#idleTimer);
    for (const job of this.#queued) {
      if (this.#running.size >= this.size) return;
      this.#queued.delete(job);
      if (job.getSnapshot().status !== 'active') continue;
      this.#running.add(job);
      job.send({ type: 'start' });
    }
    if (this.#running.size === 0) {
      this.#idleTimer = setTimeout(() => void this.rest().catch(() => {}), IDLE_MS).unref();
    }
  }

  #start(): Piscina {
    if (this.#threads) return this.#threads;
    const threads = new Piscina({
      filename: this.#workerFile.href,
      name: 'handleJob',
      minThreads: 0,
      maxThreads: this.size,
      idleTimeout: Infinity,
      recordTiming: false,
      // Left alone, V8 grows this to 48 MB in a long job, and frees arrays of samples that much later.
      resourceLimits: { maxYoungGenerationSizeMb: 6 },
      // The host's flags are not ours: `--input-type`, for one, stops a worker from starting.
      execArgv: [],
    });
    // A worker that dies between jobs is simply replaced; with no listener the host would die too.
    threads.on('error', () => {});
    this.#endThreads = safeEnd(() => threads.destroy());
    return (this.#threads = threads);
  }
}
