// Entry point of a thread in the input's child process, never in the host. It ends that process if
// a native call has not returned in time.
import { workerData } from 'node:worker_threads';

const LIMIT_MS = 3000;

if (Atomics.wait(workerData as Int32Array, 0, 0, LIMIT_MS) === 'timed-out') {
  process.kill(process.pid, 'SIGKILL');
}
