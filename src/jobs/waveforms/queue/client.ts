// A batch's end of the queue. It asks for finished jobs and does not listen for them, so that nothing
// is missed while the connection is down.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { GroovelogError, quote, reasonOf } from '../../../errors.js';
import { type FileJob, type FileOutcome, isUpToDate } from '../file-job.js';
import { connect, hangUp } from './connect.js';
import { ATTEMPTS, JOB_NAME, QUEUE_NAME, type Reply } from './protocol.js';
import { addressOf } from './url.js';

const POLL_MS = 100;
const QUIET_MS = 5000;
const PATIENCE_MS = 30_000;
const WITHDRAW_MS = 2000;
/** A batch removes its own jobs. This clears up after one that was killed. */
const KEEP = { age: 3600 };
const JOB_OPTIONS = {
  attempts: ATTEMPTS,
  backoff: { type: 'exponential', delay: 500 },
  removeOnComplete: KEEP,
  removeOnFail: KEEP,
};

interface Pending {
  job: FileJob;
  resolve(reply: Reply): void;
  reject(reason: unknown): void;
}

export class QueueClient {
  /** Enough for some thousands of cores, and a few megabytes of Redis's memory. */
  readonly lanes = 4096;
  readonly #redis: Redis;
  readonly #queue: Queue<FileJob, Reply>;
  readonly #address: string;
  readonly #stop: AbortController;
  readonly #pending = new Map<string, Pending>();
  #onIdle: ((message: string) => void) | undefined;
  #isClosed = false;

  /** `stop` ends the batch. It is aborted here if the queue is lost. */
  static async connect(
    url: string,
    stop: AbortController,
    onIdle?: (message: string) => void,
  ): Promise<QueueClient> {
    const { bullmq, redis, options } = await connect(url, PATIENCE_MS);
    const client = new QueueClient(
      redis,
      new bullmq.Queue(QUEUE_NAME, options),
      addressOf(url),
      stop,
    );
    client.#onIdle = onIdle;
    client.#poll().catch((error) => client.#lose(error));
    return client;
  }

  private constructor(
    redis: Redis,
    queue: Queue<FileJob, Reply>,
    address: string,
    stop: AbortController,
  ) {
    this.#redis = redis;
    this.#queue = queue.on('error', () => {});
    this.#address = address;
    this.#stop = stop;
    stop.signal.addEventListener('abort', () => {
      for (const pending of this.#pending.values()) pending.reject(stop.signal.reason);
    });
  }

  async draw(job: FileJob): Promise<FileOutcome> {
    if (await isUpToDate(job)) return { status: 'skipped', warnings: [] };
    this.#stop.signal.throwIfAborted();
    const reply = await new Promise<Reply>((resolve, reject) => {
      const id = randomUUID();
      this.#pending.set(id, { job, resolve, reject });
      this.#add(id, job).catch((error) => this.#lose(error));
    });
    if ('code' in reply) throw new GroovelogError(reply.code, reply.message);
    return reply;
  }

  /** Withdraws the jobs that no worker has begun. */
  async close(): Promise<void> {
    this.#isClosed = true;
    const withdrawals = Array.from(this.#pending.keys(), (id) => this.#queue.remove(id));
    await Promise.race([
      Promise.allSettled(withdrawals),
      sleep(WITHDRAW_MS, undefined, { ref: false }),
    ]);
    hangUp(this.#redis);
    void this.#queue.close().catch(() => {});
  }

  #add(jobId: string, job: FileJob): Promise<unknown> {
    return this.#queue.add(JOB_NAME, job, { ...JOB_OPTIONS, jobId });
  }

  async #poll(): Promise<void> {
    let lastNews = performance.now();
    while (!this.#isClosed) {
      const ids =
        this.#pending.size > 0 ? await this.#queue.getRanges(['completed', 'failed'], 0, -1) : [];
      const own = ids.filter((id) => this.#pending.has(id));
      await Promise.all(own.map((id) => this.#collect(id)));
      if (own.length > 0 || this.#pending.size === 0) {
        lastNews = performance.now();
      } else if (performance.now() - lastNews > QUIET_MS) {
        await this.#lookAround();
        lastNews = performance.now();
      }
      await sleep(POLL_MS);
    }
  }

  async #collect(id: string): Promise<void> {
    const done = await this.#queue.getJob(id);
    if (!done) return;
    await this.#queue.remove(id);
    const pending = this.#pending.get(id)!;
    this.#pending.delete(id);
    const message = `drawing ${quote(pending.job.input)} failed on the queue: ${done.failedReason}`;
    pending.resolve(done.returnvalue ?? { code: 'backend_error', message });
  }

  /** A Redis that restarts with no persistence has forgotten the jobs; adding one twice does nothing. */
  async #lookAround(): Promise<void> {
    if (this.#isClosed) return;
    await Promise.all(Array.from(this.#pending, ([id, { job }]) => this.#add(id, job)));
    if (this.#onIdle && (await this.#queue.getActiveCount()) === 0) {
      this.#onIdle(`waiting for a worker on ${this.#address}; start one with \`groovelog worker\``);
      this.#onIdle = undefined;
    }
  }

  #lose(error: unknown): void {
    this.#stop.abort(
      new GroovelogError('io_error', `lost the queue at ${this.#address}: ${reasonOf(error)}`),
    );
  }
}
