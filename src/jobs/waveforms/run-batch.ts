// The work of `generateWaveforms`, once its arguments are checked. It is loaded with the first batch.
import { setMaxListeners } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { JobOptions } from '../../actors/job-pool.js';
import { asGroovelogError } from '../../errors.js';
import { fileError, restated } from '../../files/file-error.js';
import { isPipe, withRereadable } from '../../files/rereadable.js';
import { forEachAtOnce } from '../../time/turns.js';
import type { Drawer, FileOutcome } from './file-job.js';
import { type AudioStreamInput, findAudio, type Found } from './find-audio.js';
import { Ledger } from './ledger.js';
import { localDrawer } from './local-drawer.js';
import { Meter } from './meter.js';
import type { Settings } from './settings.js';
import {
  count,
  emptySummary,
  failure,
  success,
  type WaveformResult,
  type WaveformSummary,
} from './tally.js';

interface BatchOptions extends Settings, JobOptions {
  force: boolean;
  workerThreadCount?: number;
  lendsThread: boolean;
  queue?: string;
  onResult?: (result: WaveformResult) => void;
  onWarning?: (message: string) => void;
}

const isPeakFormat = (format: string) => format === 'dat' || format === 'json';

/** `folder` is absolute. `outputFolder` is the same as the caller wrote it, for results and messages. */
export async function runBatch(
  given: (string | AudioStreamInput)[],
  { folder, outputFolder }: { folder: string; outputFolder: string },
  options: BatchOptions,
): Promise<WaveformSummary> {
  const {
    signal,
    onProgress,
    onResult,
    onWarning,
    force,
    workerThreadCount,
    queue,
    lendsThread,
    ...settings
  } = options;
  signal?.throwIfAborted();

  // One signal of our own stops every lane: for the caller's, a callback's throw or a lost queue.
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const passOn = () => stop.abort(signal?.reason);
  const drawer: Drawer =
    queue === undefined
      ? localDrawer(workerThreadCount, lendsThread && settings.format.every(isPeakFormat))
      : await (await import('./queue/client.js')).QueueClient.connect(queue, stop, onWarning);
  const ledger = new Ledger(folder);
  const summary = emptySummary();
  const meter = new Meter(onProgress);

  async function draw({ input, name, stream }: Found): Promise<FileOutcome> {
    const job = { input, name, folder, settings, force };
    const options: JobOptions = {
      signal: stop.signal,
      onProgress: ({ done, total }) => guarded(() => meter.advance(name, done / total)),
    };
    if (!stream && !(await isPipe(input))) {
      return drawer.draw({ ...job, source: resolve(input), isCopy: false }, options);
    }
    return ledger.withDraft(name, (draft) =>
      withRereadable(
        stream ?? input,
        { name: input, draft: join(draft, 'copy'), signal: stop.signal },
        (source) => drawer.draw({ ...job, source, isCopy: true }, options),
      ),
    );
  }

  function guarded(call: () => void): void {
    try {
      if (!stop.signal.aborted) call();
    } catch (reason) {
      stop.abort(reason);
    }
  }

  signal?.addEventListener('abort', passOn);
  try {
    signal?.throwIfAborted();
    await mkdir(folder, { recursive: true }).catch((error) =>
      Promise.reject(fileError(error, 'write to', outputFolder)),
    );
    if (onProgress) {
      for await (const _ of findAudio(given, folder)) {
        stop.signal.throwIfAborted();
        meter.total++;
      }
    }
    await forEachAtOnce(findAudio(given, folder), drawer.lanes, async (found) => {
      stop.signal.throwIfAborted();
      const result = found.error
        ? failure(found.input, found.error)
        : await draw(found).then(
            (outcome) => success({ ...found, folder: outputFolder, settings }, outcome),
            (error) =>
              failure(found.input, asGroovelogError(restated(error, 'write to', outputFolder))),
          );
      guarded(() => {
        count(summary, result);
        onResult?.(result);
        meter.finish(found.name);
      });
    });
    guarded(() => meter.end());
    stop.signal.throwIfAborted();
    return summary;
  } finally {
    signal?.removeEventListener('abort', passOn);
    await drawer.close();
    await ledger.tidy();
  }
}
