import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import * as v from 'valibot';
import {
  asGroovelogError,
  type ErrorCode,
  GroovelogError,
  quote,
  reasonOf,
} from '../../../errors.js';
import { callback, fields, parse } from '../../../validate.js';
import { onWarning, workerThreadCount } from '../../job-schemas.js';
import { restPool, workersFor } from '../../pool.js';
import {
  count,
  emptySummary,
  failure,
  success,
  type WaveformResult,
  type WaveformSummary,
} from '../tally.js';
import { FILE_JOB, JOB_NAME, QUEUE_NAME, type Reply } from './protocol.js';
import { addressOf, queueUrl } from './url.js';

/** Which queue to serve, and how. */
export interface WaveformWorkerOptions {
  /** A `redis://` or `rediss://` address. */
  queue: string;
  /** Files at once. 0, the default, means one for each core. */
  workerThreadCount?: number;
  /** Told of each file as it ends. */
  onResult?: (result: WaveformResult) => void;
  /** Told of a file that will be tried again, and of trouble with the queue. */
  onWarning?: (message: string) => void;
}

const OPTIONS = fields({
  queue: queueUrl,
  workerThreadCount,
  onResult: v.optional(callback<(result: WaveformResult) => void>()),
  onWarning,
});

/** A worker that dies loses its jobs to the others within about these two together. */
const LOCK_MS = 10_000;
const STALLED_CHECK_MS = 2500;
/** A file that takes this many workers down with it is given up. */
const MAX_DEATHS = 3;
const SIGN_OFF_MS = 5000;
/** Another try, or another machine, may do better. The rest are faults of the file itself. */
const PASSING: readonly ErrorCode[] = ['io_error', 'not_found', 'backend_error', 'internal_error'];

/** Draws the files that `generateWaveforms` puts on a queue, until it is closed. */
export class WaveformWorker {
  readonly #options: WaveformWorkerOptions;
  readonly #redis: Redis;
  readonly #summary = emptySummary();
  readonly #running = new Set<Promise<Reply>>();
  #worker!: Worker<unknown, Reply>;
  #lastWarning = '';
  #closing: Promise<WaveformSummary> | undefined;

  /** Resolves once it is connected. If Redis goes away later, it waits for it to come back. */
  static async start(options: WaveformWorkerOptions): Promise<WaveformWorker> {
    const checked = parse(OPTIONS, options, 'the worker');
    const connection = await (await import('./connect.js')).connect(checked.queue, Infinity);
    const self = new WaveformWorker(checked, connection.redis);
    self.#worker = new connection.bullmq.Worker(QUEUE_NAME, (job) => self.#take(job), {
      ...connection.options,
      concurrency: workersFor(checked.workerThreadCount),
      lockDuration: LOCK_MS,
      stalledInterval: STALLED_CHECK_MS,
      maxStalledCount: MAX_DEATHS - 1,
      runRetryDelay: 1000,
    }).on('error', (error) =>
      self.#warn(`the queue at ${addressOf(checked.queue)}: ${reasonOf(error)}`),
    );
    return self;
  }

  private constructor(options: WaveformWorkerOptions, redis: Redis) {
    this.#options = options;
    this.#redis = redis;
  }

  /** Finishes the files that it has begun, and gives the count of all that it has done. */
  close(): Promise<WaveformSummary> {
    return (this.#closing ??= this.#close());
  }

  /** The same as `close`. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.close();
  }

  async #close(): Promise<WaveformSummary> {
    const closed = this.#worker.close(this.#redis.status !== 'ready').catch(() => {});
    await Promise.allSettled(this.#running);
    await Promise.race([closed, sleep(SIGN_OFF_MS, undefined, { ref: false })]);
    (await import('./connect.js')).hangUp(this.#redis);
    await restPool();
    return this.#summary;
  }

  #take(job: Job<unknown, Reply>): Promise<Reply> {
    const running = this.#draw(job).finally(() => this.#running.delete(running));
    this.#running.add(running);
    return running;
  }

  async #draw({ name, data, attemptsMade, opts }: Job<unknown, Reply>): Promise<Reply> {
    let input = `job ${name}`;
    try {
      if (name !== JOB_NAME) {
        throw new GroovelogError(
          'unsupported',
          `a worker does not know the job ${quote(name)}; upgrade groovelog there`,
        );
      }
      const job = parse(FILE_JOB, data, 'a job on the queue');
      input = job.input;
      const { drawFile } = await import('../file-job.js');
      const outcome = await drawFile(job, {});
      this.#report(success(job, outcome));
      return outcome;
    } catch (thrown) {
      const error = asGroovelogError(thrown);
      if (PASSING.includes(error.code) && attemptsMade + 1 < (opts.attempts ?? 1)) {
        this.#warn(`${error.message}; it will be tried again`);
        throw error;
      }
      this.#report(failure(input, error));
      const hint =
        error.code === 'not_found' ? ' (on a worker, which must see it at the same path)' : '';
      return { code: error.code, message: error.message + hint };
    }
  }

  #report(result: WaveformResult): void {
    count(this.#summary, result);
    try {
      this.#options.onResult?.(result);
    } catch (error) {
      this.#warn(`onResult threw: ${reasonOf(error)}`);
    }
  }

  #warn(message: string): void {
    if (message === this.#lastWarning) return;
    this.#lastWarning = message;
    try {
      this.#options.onWarning?.(message);
    } catch {
      // There is no one left to tell.
    }
  }
}
