import { resolve } from 'node:path';
import * as v from 'valibot';
import type { JobOptions } from '../../actors/job-pool.js';
import { isStream } from '../../files/rereadable.js';
import { callback, fields, filePath, flag, parse, satisfying } from '../../validate.js';
import { checkArea, checkRange } from '../picture-schemas.js';
import { jobFields, onWarning, workerThreadCount } from '../job-schemas.js';
import type { AudioStreamInput } from './find-audio.js';
import { overviewOutput } from './outputs.js';
import { queueUrl } from './queue/url.js';
import { settingsFields, type WaveformSettings } from './settings.js';
import type { WaveformResult, WaveformSummary } from './tally.js';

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
}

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
export function generateWaveforms(
  inputs: WaveformInput | readonly WaveformInput[],
  outputFolder: string,
  options: GenerateWaveformsOptions = {},
): Promise<WaveformSummary> {
  return drawBatch(inputs, outputFolder, options, { lendsThread: false });
}

/** @internal With `lendsThread`, the calling thread draws too, where the outputs need little memory. */
export async function drawBatch(
  inputs: WaveformInput | readonly WaveformInput[],
  outputFolder: string,
  options: GenerateWaveformsOptions,
  { lendsThread }: { lendsThread: boolean },
): Promise<WaveformSummary> {
  const given = parse(INPUTS, [inputs].flat(), 'the waveform inputs');
  const folder = resolve(parse(filePath, outputFolder, 'the output folder'));
  const checked = checkBatchOptions(options);
  const { runBatch } = await import('./run-batch.js');
  return runBatch(given, { folder, outputFolder }, { ...checked, lendsThread });
}
