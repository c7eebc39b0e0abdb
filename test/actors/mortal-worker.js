// A pool worker whose tasks fail in every way that a real one might.
import { threadId } from 'node:worker_threads';
import { jobHandler } from '#src/actors/job-worker.js';
import { GroovelogError } from '#src/errors.js';

const TASKS = {
  /** Counts its attempts in shared memory, and dies on the first `deaths` of them. */
  die({ attempts, deaths, how }) {
    if (Atomics.add(attempts, 0, 1) >= deaths) return 'survived';
    if (how === 'exit') process.exit(3);
    setTimeout(() => {
      throw new Error('uncaught');
    });
    return new Promise(() => {});
  },
  refuse({ attempts }) {
    Atomics.add(attempts, 0, 1);
    throw new GroovelogError('not_found', 'no such file');
  },
  /** Returns only once `parties` jobs are running at the same time. */
  meet({ attempts, parties }) {
    Atomics.add(attempts, 0, 1);
    while (Atomics.load(attempts, 0) < parties);
    return threadId;
  },
  count({ total }, job) {
    for (let done = 1; done <= total; done++) job.report(done, total);
  },
  hang(_, job) {
    job.report(1, 2);
    for (;;);
  },
};

export const handleJob = jobHandler(async (name) => TASKS[name]);
