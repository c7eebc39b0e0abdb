// One file of a batch, from asking what is out of date to putting its outputs in place. The same job
// runs for a local batch and for a queue's worker, and may run twice.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { JobOptions } from '../../actors/job-pool.js';
import { GroovelogError, quote } from '../../errors.js';
import { restated } from '../../files/file-error.js';
import { identify } from '../../files/identity.js';
import { replaceFile, replaceFolder } from '../../files/whole.js';
import { runJob } from '../pool.js';
import type { DrawInput, Drawn } from '../tasks/waveforms/draw.js';
import { Ledger } from './ledger.js';
import { type Output, outputsOf, REVISION } from './outputs.js';
import type { Settings } from './settings.js';
import { TILE_FILES } from './tile-folder.js';

export interface FileJob {
  /** The absolute path of a regular file. */
  source: string;
  /** What messages call it. */
  input: string;
  /** The absolute path of the output folder. */
  folder: string;
  /** What the outputs' paths within it start with. */
  name: string;
  settings: Settings;
  force: boolean;
  /** The source is a passing copy of a stream, so nothing can be up to date with it. */
  isCopy: boolean;
}

export interface FileOutcome {
  status: 'made' | 'skipped';
  warnings: string[];
}

/** Where files are drawn: on this machine's pool, or by a queue's workers. */
export interface Drawer {
  /** Files that it can have in hand. */
  readonly lanes: number;
  draw(job: FileJob, options: JobOptions): Promise<FileOutcome>;
  close(): Promise<void>;
}

/** Makes one file's drafts, on whatever thread. */
export type Draw = (input: DrawInput, options: JobOptions) => Promise<Drawn>;

export const drawOnPool: Draw = (input, options) =>
  runJob('drawWaveforms', input, `drawing ${quote(input.name!)}`, options);

interface Target {
  name: string;
  output: Output;
  /** Everything that its bytes depend on. */
  recipe: unknown;
}

async function findStale(job: FileJob): Promise<{ identity: string; stale: Target[] }> {
  const identity = await identify(job.source, job.input);
  const { start = 0, end } = job.settings;
  const ledger = new Ledger(job.folder);
  const stale: Target[] = [];
  for (const [suffix, output] of outputsOf(job.settings)) {
    const target = {
      name: job.name + suffix,
      output,
      recipe: [REVISION, identity, start, end, output],
    };
    if (job.force || job.isCopy || !(await ledger.isCurrent(target.name, target.recipe)))
      stale.push(target);
  }
  return { identity, stale };
}

export async function isUpToDate(job: FileJob): Promise<boolean> {
  return (await findStale(job)).stale.length === 0;
}

export async function drawFile(
  job: FileJob,
  options: JobOptions,
  draw = drawOnPool,
): Promise<FileOutcome> {
  const { identity, stale } = await findStale(job);
  if (stale.length === 0) return { status: 'skipped', warnings: [] };
  const ledger = new Ledger(job.folder);
  const subject = [job.name, ...outputsOf(job.settings).keys()];
  try {
    return await ledger.withDraft(subject, async (draft) => {
      const paths = stale.map((_, i) => join(draft, `${i}`));
      const warnings = await drawDrafts(job, stale, paths, (input) => draw(input, options));
      if ((await identify(job.source, job.input)) !== identity) {
        throw new GroovelogError('io_error', `${quote(job.input)} changed while it was being read`);
      }
      options.signal?.throwIfAborted();
      for (const [i, { name, output }] of stale.entries()) {
        await ledger.forget(name);
        if (output.format === 'webp')
          await replaceFolder(paths[i]!, join(job.folder, name), TILE_FILES);
        else await replaceFile(paths[i]!, join(job.folder, name));
      }
      await ledger.sweep(subject, draft);
      for (const { name, recipe } of job.isCopy ? [] : stale) await ledger.stamp(name, recipe);
      return { status: 'made', warnings };
    });
  } catch (error) {
    options.signal?.throwIfAborted();
    // Another process that finished the same job first has swept this one's draft away.
    if (await isUpToDate(job).catch(() => false)) return { status: 'skipped', warnings: [] };
    throw restated(error, 'write to', job.folder);
  }
}

async function drawDrafts(
  job: FileJob,
  targets: Target[],
  paths: string[],
  draw: (input: DrawInput) => Promise<Drawn>,
): Promise<string[]> {
  const { source, input: name, folder: destination } = job;
  const { start, end } = job.settings;
  const outputs = targets.map(({ output }, i) => ({ output, path: paths[i]! }));
  const { pictures, warnings } = await draw({ source, name, start, end, outputs, destination });
  for (const [i, picture] of pictures.entries()) {
    if (picture)
      await writeFile(
        paths[i]!,
        await (await import('../images.js')).encodePicture(picture, 'png'),
      );
  }
  return warnings;
}
