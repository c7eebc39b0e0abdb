import { setMaxListeners } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import * as v from 'valibot';
import type { JobOptions } from '../../actors/job-pool.js';
import { asGroovelogError } from '../../errors.js';
import { fileError, restated } from '../../files/file-error.js';
import { isPipe, isStream, withRereadable } from '../../files/rereadable.js';
import { callback, fields, filePath, flag, parse, satisfying } from '../../validate.js';
import { checkArea, checkRange } from '../picture-schemas.js';
import { forEachAtOnce, jobFields, onWarning, workerThreadCount } from '../pool.js';
import { type Drawer, type FileOutcome } from './file-job.js';
import { type AudioStreamInput, findAudio, type Found } from './find-audio.js';
import { Ledger } from './ledger.js';
import { localDrawer } from './local-drawer.js';
import { Meter } from './meter.js';
import { overviewOutput } from './outputs.js';
import { queueUrl } from './queue/url.js';
import { settingsFields, type WaveformSettings } from './settings.js';
import {
  count,
  emptySummary,
  failure,
  success,
  type WaveformResult,
  type WaveformSummary,
} from './tally.js';

/** The path of an audio file or of a folder of them, or a stream. */
export type WaveformInput = string | AudioStreamInput;

/** Progress is counted in files, with fractions for those under way. */
export interface GenerateWaveformsOptions extends WaveformSettings, JobOptions {
  /** Makes outputs again even where they are up to date. */
  force?: boolean;
  /** Files at once. 0, the default, means one for each core. */
  workerThreadCount?: number;
  /** A `redis://` or `rediss://` address. The files are then drawn by that queue's workers. */
  queue?: string;
  /** Told of each file as it ends, in no set order. */
  onResult?: (result: WaveformResult) => void;
  /** Told when a batch is waiting because its queue has no worker. */
  onWarning?: (message: string) => void;
  /** @internal Has the calling thread draw too, where the outputs need little memory. */
  lendsThread?: boolean;
}

const isPeakFormat = (format: string) => format === 'dat' || format === 'json';

const STREAM = fields({
  name: satisfying<string>(
    'a file name',
    (name) => typeof name === 'string' && /^(?!\.\.?$)[^/\\\0]+$/.test(name),
  ),
  stream: satisfying<AsyncIterable<Uint8Array>>('a stream of bytes', isStream),
});
const INPUTS = v.array(
  v.lazy((input) => (typeof input === 'object' && input !== null ? STREAM : filePath)),
);

const OPTIONS = fields({
  ...settingsFields,
  ...jobFields,
  force: v.optional(flag, false),
  workerThreadCount,
  lendsThread: v.optional(flag, false),
  queue: v.optional(queueUrl),
  onResult: v.optional(callback<(result: WaveformResult) => void>()),
  onWarning,
});

/** @internal */
export function checkBatchOptions(options: GenerateWaveformsOptions) {
  const checked = parse(OPTIONS, options, 'waveform');
  checkRange(checked, 'waveform');
  const { width, height } = overviewOutput(checked);
  if (checked.format.includes('png')) checkArea(width, height, 'waveform');
  return checked;
}

/**
 * Writes waveforms for any number of audio files into a folder, as `<name>.tiles`, `.png`, `.dat` or
 * `.json`. Each output appears whole or not at all. A file that fails does not stop the others, and
 * one whose outputs are up to date is not read.
 */
export async function generateWaveforms(
  inputs: WaveformInput | readonly WaveformInput[],
  outputFolder: string,
  options: GenerateWaveformsOptions = {},
): Promise<WaveformSummary> {
  const given = parse(INPUTS, [inputs].flat(), 'the waveform inputs');
  const folder = resolve(parse(filePath, outputFolder, 'the output folder'));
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
  } = checkBatchOptions(options);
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
