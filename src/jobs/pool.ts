// The one pool that all calls share. piscina and xstate are loaded by the first job.
import { availableParallelism } from 'node:os';
import * as v from 'valibot';
import type { JobOptions, JobPool } from '../actors/job-pool.js';
import { callback, fields, integer, satisfying } from '../validate.js';
import type { Tasks } from './tasks/index.js';

let pool: Promise<JobPool> | undefined;

export async function runJob<Name extends keyof Tasks>(
  task: Name,
  input: Parameters<Tasks[Name]>[0],
  label: string,
  options?: JobOptions,
): Promise<Awaited<ReturnType<Tasks[Name]>>> {
  pool ??= import('../actors/job-pool.js').then(
    ({ JobPool }) => new JobPool(new URL('../../workers/job.js', import.meta.url)),
  );
  return (await (await pool).run(task, input, label, options)) as Awaited<ReturnType<Tasks[Name]>>;
}

/** Ends the pool's threads, unless some job is using them. */
export async function restPool(): Promise<void> {
  await (await pool)?.rest();
}

/** 0 means one for each core, which is also the most that the pool has. */
export function workersFor(requested = 0): number {
  return Math.min(requested || Infinity, availableParallelism());
}

/** Runs `work` on each item, `limit` at a time. A failure stops it, once the running ones end. */
export async function forEachAtOnce<T>(
  items: Iterable<T>,
  limit: number,
  work: (item: T) => Promise<unknown>,
): Promise<void> {
  const iterator = items[Symbol.iterator]();
  const errors: unknown[] = [];
  const lane = async () => {
    try {
      for (let next; errors.length === 0 && !(next = iterator.next()).done;) await work(next.value);
    } catch (error) {
      errors.push(error);
    }
  };
  await Promise.all(Array.from({ length: limit }, lane));
  if (errors.length > 0) throw errors[0];
}

/** The schemas of options that several calls share. */
export const jobFields = {
  signal: v.optional(satisfying<AbortSignal>('an AbortSignal', (s) => s instanceof AbortSignal)),
  onProgress: v.optional(callback<NonNullable<JobOptions['onProgress']>>()),
};
export const JOB_OPTIONS = fields(jobFields);
export const onWarning = v.optional(callback<(message: string) => void>());
export const workerThreadCount = v.optional(integer(0));
