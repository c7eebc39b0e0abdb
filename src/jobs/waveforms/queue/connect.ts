import type { Redis } from 'ioredis';
import { GroovelogError, reasonOf } from '../../../errors.js';
import { errnoOf } from '../../../files/file-error.js';
import { addressOf } from './url.js';

const CONNECT_MS = 10_000;
const RETRY_MS = 500;

export interface Connection {
  bullmq: typeof import('bullmq');
  redis: Redis;
  /** For each of BullMQ's classes. Its check of the server's version prints. */
  options: { connection: Redis; skipVersionCheck: true };
}

/** Fails at once if Redis cannot be reached. A connection that is lost later is tried for `patienceMs`. */
export async function connect(url: string, patienceMs: number): Promise<Connection> {
  const [bullmq, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]).catch(
    (error) => {
      if (errnoOf(error) !== 'ERR_MODULE_NOT_FOUND') throw error;
      throw new GroovelogError(
        'unsupported',
        'a queue needs two more packages; run `npm install bullmq ioredis`',
      );
    },
  );
  let hasConnected = false;
  let cause: unknown;
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: (tries) => (hasConnected && tries * RETRY_MS <= patienceMs ? RETRY_MS : null),
  }).on('error', (error) => (cause ??= error));

  const timer = setTimeout(() => {
    cause ??= 'it does not answer';
    redis.stream.destroy();
  }, CONNECT_MS);
  try {
    await redis.connect();
    // A database that does not exist is reported only as an event.
    if (cause) throw new Error(reasonOf(cause));
  } catch (error) {
    hangUp(redis);
    const reason = reasonOf(cause ?? error) || errnoOf(cause);
    throw new GroovelogError('io_error', `cannot reach the queue at ${addressOf(url)}: ${reason}`);
  } finally {
    clearTimeout(timer);
  }
  hasConnected = true;
  return { bullmq, redis, options: { connection: redis, skipVersionCheck: true } };
}

/** ioredis alone would wait, and keep the program alive, for a server that is already gone. */
export function hangUp(redis: Redis): void {
  if (redis.status !== 'end') redis.disconnect();
  redis.stream?.destroy();
}
