// Draws a batch's files on this machine. A peak file of a song takes less time than a thread takes to start, so the
// command line, whose own thread has nothing else to do, lends that as one of the workers.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { JobContext } from '../../actors/job-protocol.js';
import { lanesFor, workersFor } from '../pool.js';
import { type Draw, drawFile, type Drawer, drawOnPool } from './file-job.js';

export function localDrawer(requested: number | undefined, usesOwnThread: boolean): Drawer {
  const close = async () => {};
  if (!usesOwnThread) return { lanes: lanesFor(requested), draw: drawFile, close };

  const workers = workersFor(requested);
  /** The last is taken first, so a batch of one file starts no thread. */
  const free = [...Array.from({ length: workers - 1 }, () => drawOnPool), drawHere];
  const waiting: ((draw: Draw) => void)[] = [];
  const drawOnFree: Draw = async (input, options) => {
    const draw = free.pop() ?? (await new Promise<Draw>((resolve) => waiting.push(resolve)));
    try {
      return await draw(input, options);
    } finally {
      if (waiting.length > 0) waiting.shift()!(draw);
      else free[draw === drawHere ? 'push' : 'unshift'](draw);
    }
  };
  // While this thread draws, each of a file's two dozen system calls waits for a slice to end. That is longer
  // than a worker takes over a WAV file, so several files are got ready for each.
  const lanes = workers === 1 ? 2 : 4 * workers;
  return { lanes, draw: (job, options) => drawFile(job, options, drawOnFree), close };
}

/** How long other files, a worker or Ctrl-C may wait for this thread. */
const SLICE_MS = 1;

const drawHere: Draw = async (input, { signal, onProgress }) => {
  let turnAt = 0;
  const context: JobContext = {
    throwIfCancelled: () => signal?.throwIfAborted(),
    report(done, total) {
      context.throwIfCancelled();
      onProgress?.({ done, total });
    },
    transfer() {},
    async giveWay() {
      if (performance.now() < turnAt) return;
      await nextTurn();
      turnAt = performance.now() + SLICE_MS;
    },
  };
  context.throwIfCancelled();
  return (await import('../tasks/waveforms/draw.js')).drawWaveforms(input, context);
};
