import { basename, join, resolve } from 'node:path';
import * as v from 'valibot';
import type { JobOptions } from '../actors/job-pool.js';
import { asGroovelogError, GroovelogError, quote } from '../errors.js';
import { fields, filePath, parse } from '../validate.js';
import { forEachAtOnce, jobFields, runJob, workersFor, workerThreadCount } from './pool.js';
import { makeTileFolder, type TileManifest, type TileShape } from './tile-folder.js';
import { pcmPerPixel, side } from './tile-schemas.js';

/** Progress is counted in files. */
export interface WaveformFilesOptions extends JobOptions, Partial<TileShape> {
  workerThreadCount?: number;
}

export type WaveformOutcome =
  | { input: string; output: string; manifest: TileManifest; warnings: string[] }
  | { input: string; error: GroovelogError };

const OPTIONS = fields({
  ...jobFields,
  pcmPerPixel: v.optional(pcmPerPixel, 256),
  width: v.optional(side, 4096),
  height: v.optional(side, 256),
  workerThreadCount,
});

/**
 * Writes `<folder>/<name>.tiles/` for each audio file, a file to a worker. One that fails does not
 * stop the others. The outcomes are in the order of the inputs.
 */
export async function writeWaveformTiles(
  inputs: readonly string[],
  folder: string,
  options: WaveformFilesOptions = {},
): Promise<WaveformOutcome[]> {
  parse(filePath, folder, 'the output folder');
  const { signal, onProgress, workerThreadCount, ...shape } = parse(OPTIONS, options, 'waveform');
  const work = [...outputsFor(inputs, folder)];
  const outcomes: WaveformOutcome[] = [];
  let done = 0;
  await forEachAtOnce(work.entries(), workersFor(workerThreadCount), async ([i, [path, input]]) => {
    try {
      const label = `drawing ${quote(input)}`;
      const made = await makeTileFolder(path, (draft) =>
        runJob('writeTiles', { source: input, draft, path, ...shape }, label, { signal }),
      );
      outcomes[i] = { input, output: path, ...made };
    } catch (error) {
      signal?.throwIfAborted();
      outcomes[i] = { input, error: asGroovelogError(error) };
    }
    onProgress?.({ done: ++done, total: work.length });
  });
  return outcomes;
}

function outputsFor(inputs: readonly string[], folder: string): Map<string, string> {
  const inputOf = new Map<string, string>();
  for (const input of inputs) {
    const output = join(folder, `${basename(parse(filePath, input, 'an input'))}.tiles`);
    const other = inputOf.get(output);
    if (other !== undefined && resolve(other) !== resolve(input)) {
      const message = `${quote(other)} and ${quote(input)} would both be written to ${quote(output)}`;
      throw new GroovelogError('invalid_argument', message);
    }
    inputOf.set(output, input);
  }
  return inputOf;
}
