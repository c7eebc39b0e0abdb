// Opens a folder: finds its files, and has each one converted or found in the cache.
import { setMaxListeners } from 'node:events';
import { opendir, realpath } from 'node:fs/promises';
import * as v from 'valibot';
import type { JobOptions } from '../../actors/job-pool.js';
import { asGroovelogError, type ErrorCode, GroovelogError, quote } from '../../errors.js';
import { fileError } from '../../files/file-error.js';
import { iconv } from '../../files/text.js';
import { type ParseScoreOptions, READ_OPTIONS } from '../../score/options.js';
import { fields, filePath, parse, satisfying } from '../../validate.js';
import { jobFields, onWarning, workerThreadCount } from '../job-schemas.js';
import { lanesFor } from '../pool.js';
import { forEachAtOnce } from '../../time/turns.js';
import type { TuneName } from './cache-entry.js';
import { type CachedFile, ScoreCache } from './cache.js';
import { type FoundScore, scoresUnder } from './find-scores.js';
import { type DatasetInfo, EXTENSIONS, readInfo } from './info.js';

/** What `ScoreDataset.open` takes. Progress is counted in files. */
export interface OpenDatasetOptions extends JobOptions, Omit<ParseScoreOptions, 'tune'> {
  /** Where converted scores are kept. The default is `.groovelog-cache` in the folder; `false` means in memory. */
  cache?: string | false;
  /** Only files with these, such as `.mid`, in any case. The default is a downloaded dataset's own, or else all. */
  extensions?: readonly string[];
  /** Files at once. 0, the default, means one for each core. */
  workerThreadCount?: number;
}

/** One score of a dataset. */
export interface DatasetItem {
  /** The file's path within the folder, with `/` between its parts, and for ABC `#` and the tune's number. */
  readonly id: string;
  /** The file's absolute path. */
  readonly path: string;
  /** An ABC tune's `X:` number. */
  readonly tune?: number;
}

/** A file, a tune or a folder that could not be read. */
export interface DatasetFailure extends DatasetItem {
  /** The kind of failure. */
  readonly code: ErrorCode;
  /** Its cause, in one line. */
  readonly message: string;
}

/** An item with where its score is. */
export interface Slot {
  item: DatasetItem;
  file: CachedFile;
  index: number;
}

/** What a dataset and its splits share. */
export interface Shelf {
  cache: ScoreCache;
  info: DatasetInfo | undefined;
  failures: readonly DatasetFailure[];
  convertedCount: number;
}

const { encoding, pairing } = READ_OPTIONS.entries;
const CACHE = satisfying<string | false>(
  'a path or false',
  (value) => value === false || v.is(filePath, value),
);
const OPTIONS = fields({
  ...jobFields,
  encoding,
  pairing,
  onWarning,
  workerThreadCount,
  cache: v.optional(CACHE),
  extensions: v.optional(EXTENSIONS),
});

export async function loadFolder(
  folder: string,
  options: OpenDatasetOptions,
): Promise<{ shelf: Shelf; slots: Slot[] }> {
  const checked = parse(OPTIONS, options, 'dataset options');
  const { signal, onProgress, onWarning, encoding } = checked;
  if (encoding !== undefined && !iconv().encodingExists(encoding))
    throw new GroovelogError('invalid_argument', `unknown encoding ${quote(encoding)}`);
  signal?.throwIfAborted();
  const root = await rootOf(parse(filePath, folder, 'the folder'));
  const info = await readInfo(root);
  const extensions = checked.extensions ?? info?.extensions;
  const cache = await ScoreCache.open(root, { ...checked, extensions });
  const found = await scoresUnder(root, { extensions, signal });

  // Every lane listens, which on the caller's own signal would make Node print a warning.
  const stop = signal && AbortSignal.any([signal]);
  if (stop) setMaxListeners(0, stop);
  const outcomes: (CachedFile | GroovelogError)[] = Array.from({ length: found.length });
  let done = 0;
  onProgress?.({ done, total: found.length });
  await forEachAtOnce(found.entries(), lanesFor(checked.workerThreadCount), async ([i, file]) => {
    signal?.throwIfAborted();
    outcomes[i] = file.error ?? (await cache.load(file, stop).catch(asGroovelogError));
    signal?.throwIfAborted();
    onProgress?.({ done: ++done, total: found.length });
  });
  signal?.throwIfAborted();
  await cache.prune(found);

  const slots: Slot[] = [];
  const failures: DatasetFailure[] = [];
  let convertedCount = 0;
  for (const [i, file] of outcomes.entries()) {
    if (file instanceof GroovelogError) {
      failures.push({ ...itemOf(found[i]!), code: file.code, message: file.message });
      continue;
    }
    const { header } = file.entry;
    if (!file.wasCached) convertedCount++;
    for (const [index, name] of header.scores.entries())
      slots.push({ item: itemOf(file, name), file, index });
    for (const { code, message, ...name } of header.failures)
      failures.push({ ...itemOf(file, name), code, message });
    for (const warning of header.warnings) onWarning?.(warning);
  }
  if (found.length === 0) onWarning?.(`${quote(folder)} holds no scores`);
  return { shelf: { cache, info, failures: Object.freeze(failures), convertedCount }, slots };
}

function itemOf({ name, path }: FoundScore, { suffix, tune }: TuneName = { suffix: '' }) {
  return Object.freeze({ id: name + suffix, path, ...(tune !== undefined && { tune }) });
}

async function rootOf(folder: string): Promise<string> {
  try {
    await (await opendir(folder)).close();
    return await realpath(folder);
  } catch (error) {
    throw fileError(error, 'read the folder', folder);
  }
}
