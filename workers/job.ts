// Entry point of the job pool's threads.
import { jobHandler } from '../src/actors/job-worker.js';
import { loadTask } from '../src/jobs/tasks/index.js';

export const handleJob = jobHandler(loadTask);
