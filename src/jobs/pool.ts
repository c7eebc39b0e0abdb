// The one pool that all calls share. piscina and xstate are loaded by the first job.
import { availableParallelism } from 'node:os';
import type { JobOptions, JobPool } from '../actors/job-pool.js';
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

/** Has threads start and load a task while the caller is still getting it ready. The task reports any failure. */
export function warmPool(task: keyof Tasks, threads: number): void {
  for (let i = 0; i < threads; i++) runJob('warmUp', task, 'starting a thread').catch(() => {});
}

/** Ends the pool's threads, unless some job is using them. */
export async function restPool(): Promise<void> {
  await (await pool)?.rest();
}

/** 0 means one for each core, which is also the most that the pool has. */
export function workersFor(requested = 0): number {
  return Math.min(requested || Infinity, availableParallelism());
}

/** Fewer batches of a few milliseconds than this are done before a thread has started. */
const BATCHES_WORTH_THREADS = { native: 64, js: 8 };

/** For work that the calling thread can do too, which 1 stands for. */
export function workersForBatches(
  requested: number | undefined,
  batches: number,
  backend: 'native' | 'js',
): number {
  const isShort = !requested && batches < BATCHES_WORTH_THREADS[backend];
  return isShort ? 1 : Math.min(workersFor(requested), batches);
}

/** Files to have in hand at once. With one to spare, no thread waits while outputs are put in place. */
export function lanesFor(requested = 0): number {
  const workers = workersFor(requested);
  return workers === availableParallelism() ? workers + 1 : workers;
}
