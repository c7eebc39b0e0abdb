// Downloads a dataset, checks it and unpacks it.
import { createHash } from 'node:crypto';
import { mkdir, rm, rmdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import * as v from 'valibot';
import type { Progress } from '../../actors/job-protocol.js';
import { GroovelogError, quote } from '../../errors.js';
import { restated } from '../../files/file-error.js';
import { replaceFolder } from '../../files/whole.js';
import { fields, filePath, integer, parse } from '../../validate.js';
import {
  checkVacant,
  extract,
  EXTRACT_OPTIONS,
  type ExtractArchiveOptions,
  NOTHING,
} from './archive/extract.js';
import {
  ADDRESS,
  type DatasetArchive,
  type DatasetInfo,
  INFO,
  publicAddress,
  readInfo,
  writeInfo,
} from './info.js';
import { datasetInfo } from './registry.js';
import { Transfer } from './transfer.js';

/** Bytes of the archive, counted once for each stage. While the size is unknown, `total` is `done + 1`. */
export interface DownloadProgress extends Progress {
  /** What is being done with them. */
  stage: 'download' | 'extract';
}

/** What `downloadDataset` takes. */
export interface DownloadDatasetOptions extends Omit<ExtractArchiveOptions, 'onProgress'> {
  /** The address of a folder that has the archive under its usual file name. No other is then asked. */
  mirror?: string;
  /** Further tries after one that brings nothing new. The default is 3. */
  retries?: number;
  /** How long the server may be silent. The default is 30,000. */
  timeoutMs?: number;
  /** Called as each stage advances. */
  onProgress?: (progress: DownloadProgress) => void;
}

const OPTIONS = fields({
  ...EXTRACT_OPTIONS.entries,
  mirror: v.optional(ADDRESS),
  retries: v.optional(integer(0, 100), 3),
  timeoutMs: v.optional(integer(1, 2 ** 31 - 1), 30_000),
});
type Settings = v.InferOutput<typeof OPTIONS>;

/**
 * Puts a named dataset, or one of the caller's, into `<root>/<name>`, whole or not at all, and gives
 * that path. A download that was stopped goes on from where it was; one that is there is left alone.
 */
export async function downloadDataset(
  dataset: string | DatasetInfo,
  root: string,
  options: DownloadDatasetOptions = {},
): Promise<string> {
  const info =
    typeof dataset === 'string' ? datasetInfo(dataset) : parse(INFO, dataset, 'the dataset');
  const settings = parse(OPTIONS, options, 'downloadDataset options');
  const parent = resolve(parse(filePath, root, 'the root folder'));
  const { name, archive, note } = info;
  if (!archive) {
    const message = `${quote(name)} cannot be downloaded. ${note ?? 'It has no archive.'}`;
    throw new GroovelogError('unsupported', message);
  }
  settings.signal?.throwIfAborted();
  const folder = join(parent, name);
  if (await isThere(folder, archive)) return folder;

  let unlock: (() => void) | undefined;
  try {
    await mkdir(parent, { recursive: true });
    const { tryLockFile } = await import('../../events/writer-lock.js');
    unlock = await tryLockFile(join(parent, `.${name}.lock`));
    if (!unlock)
      throw new GroovelogError('io_error', `${quote(folder)} is already being downloaded`);
    if (!(await isThere(folder, archive))) await bring({ ...info, archive }, parent, settings);
    return folder;
  } catch (error) {
    throw restated(error, 'write to', root);
  } finally {
    unlock?.();
  }
}

/** The same for every address of one file, where a checksum says which file is meant. */
const identityOf = ({ url, sha256, md5 }: DatasetArchive) => sha256 ?? md5 ?? publicAddress(url);

/** Throws if the folder holds anything else. */
async function isThere(folder: string, archive: DatasetArchive): Promise<boolean> {
  const known = (await readInfo(folder))?.archive;
  if (known && identityOf(known) === identityOf(archive)) return true;
  await checkVacant(folder);
  return false;
}

async function bring(
  info: DatasetInfo & { archive: DatasetArchive },
  parent: string,
  settings: Settings,
): Promise<void> {
  const { name, archive } = info;
  const url = settings.mirror === undefined ? archive.url : mirrored(archive.url, settings.mirror);
  const checksum = archive.sha256 ?? archive.md5;
  if (!checksum) settings.onWarning?.(`${quote(name)} has no checksum, so it cannot be verified`);

  // A callback's throw must end the work, and not be taken for a fault of the network.
  const stop = new AbortController();
  const signal = AbortSignal.any(settings.signal ? [settings.signal, stop.signal] : [stop.signal]);
  const during = (stage: DownloadProgress['stage']) => ({
    ...settings,
    signal,
    onProgress(progress: Progress) {
      try {
        settings.onProgress?.({ ...progress, stage } as DownloadProgress);
      } catch (reason) {
        stop.abort(reason);
      }
    },
  });

  const work = join(parent, `.${name}.download`);
  const path = join(work, checksum ?? createHash('sha256').update(url).digest('hex'));
  const transfer = new Transfer({ ...archive, url }, path, during('download'));
  await mkdir(work, { recursive: true });
  try {
    await transfer.run();
    // It is unpacked in here, so that what a killed process left is known, and can go.
    const unpacked = { path, name: publicAddress(url), drafts: join(work, 'drafts') };
    await rm(unpacked.drafts, { recursive: true, force: true });
    await unpack(unpacked, join(parent, name), info, during('extract'));
    await rm(work, { recursive: true, force: true });
  } catch (error) {
    // An archive that only met a limit, a full disk or an abort is worth keeping.
    if (error instanceof GroovelogError && ['invalid_argument', 'unsupported'].includes(error.code))
      await transfer.discard();
    await rmdir(work).catch(() => {});
    throw error;
  }
}

async function unpack(
  archive: { path: string; name: string; drafts: string },
  folder: string,
  info: DatasetInfo,
  settings: Settings,
): Promise<void> {
  const draft = join(archive.drafts, info.name);
  try {
    await extract(archive, draft, settings);
    await writeInfo(draft, info);
    await checkVacant(folder);
    await replaceFolder(draft, folder, NOTHING);
  } finally {
    await rm(archive.drafts, { recursive: true, force: true });
  }
}

function mirrored(address: string, mirror: string): string {
  const url = new URL(mirror);
  const file = new URL(address).pathname.split('/').at(-1)!;
  url.pathname = `${url.pathname.replace(/\/$/, '')}/${file}`;
  return url.href;
}
