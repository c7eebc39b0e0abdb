// Unpacks an archive that nobody vouches for. Only plain files and folders are ever made, inside a
// new folder, so no member can lead another out of it.
import { mkdir, open, readdir, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import * as v from 'valibot';
import type { JobOptions } from '../../../actors/job-pool.js';
import { GroovelogError, quote } from '../../../errors.js';
import { errnoOf, fileError } from '../../../files/file-error.js';
import { identify } from '../../../files/identity.js';
import { makeFolder } from '../../../files/whole.js';
import { fields, filePath, integer, parse } from '../../../validate.js';
import { jobFields, onWarning } from '../../job-schemas.js';
import { Archive, type Member, type Watcher } from './reader.js';
import { BLOCK, isTarHeader, tarMembers } from './tar.js';
import { zipMembers } from './zip.js';

/** What `extractArchive` takes. Progress is counted in bytes of the archive. */
export interface ExtractArchiveOptions extends JobOptions {
  /** The most that it may unpack to. The default is 32 GiB. */
  maxBytes?: number;
  /** The most files and folders. The default is 1,000,000. */
  maxEntries?: number;
  /** The most times its own size that it may unpack to, once past 16 MiB. The default is 200. */
  maxRatio?: number;
  /** Told of a file that takes the place of an earlier one. */
  onWarning?: (message: string) => void;
}

export const EXTRACT_OPTIONS = fields({
  ...jobFields,
  onWarning,
  maxBytes: v.optional(integer(1), 2 ** 35),
  maxEntries: v.optional(integer(1), 1_000_000),
  maxRatio: v.optional(integer(1), 200),
});
type Settings = v.InferOutput<typeof EXTRACT_OPTIONS>;

/** Any ratio will do up to this size. */
const SMALL_BYTES = 2 ** 24;
const MAX_DEPTH = 100;
/** What a folder may hold, to be replaced. */
export const NOTHING = /(?!)/;
/** A stream of a file, a device, or a name that Windows would shorten, perhaps to `..`. */
const UNSAFE_ON_WINDOWS = /:|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** Unpacks a zip, tar or tar.gz file into a folder that is missing or empty, whole or not at all. */
export async function extractArchive(
  path: string,
  folder: string,
  options: ExtractArchiveOptions = {},
): Promise<void> {
  const settings = parse(EXTRACT_OPTIONS, options, 'extractArchive options');
  await identify(parse(filePath, path, 'the archive'), path);
  await checkVacant(parse(filePath, folder, 'the folder'));
  await extract({ path, name: path }, folder, settings);
}

export async function checkVacant(folder: string): Promise<void> {
  const names = await readdir(folder).catch((error) =>
    errnoOf(error) === 'ENOENT' ? [] : Promise.reject(fileError(error, 'extract into', folder)),
  );
  if (names.some((name) => name !== '.DS_Store'))
    throw new GroovelogError('io_error', `cannot extract into ${quote(folder)}: it is not empty`);
}

/** `name` is what messages call the archive. */
export async function extract(
  { path, name }: { path: string; name: string },
  folder: string,
  settings: Settings,
): Promise<void> {
  settings.signal?.throwIfAborted();
  const file = await open(path).catch((error) => Promise.reject(fileError(error, 'read', path)));
  try {
    const archive = new Archive(file, (await file.stat()).size, name);
    const members = await membersOf(archive, watch(archive, settings));
    await makeFolder(resolve(folder), NOTHING, async (draft) => {
      await mkdir(draft);
      await writeMembers(members, draft, archive, settings);
      settings.onProgress?.({ done: archive.size, total: archive.size });
      settings.signal?.throwIfAborted();
      await checkVacant(folder);
    });
  } finally {
    await file.close();
  }
}

async function membersOf(archive: Archive, watcher: Watcher): Promise<AsyncIterable<Member>> {
  const head = await archive.read(0, Math.min(BLOCK, archive.size));
  if (isTarHeader(head)) return tarMembers(archive, false, watcher);
  if (head.toString('latin1', 0, 2) === 'PK') return zipMembers(archive, watcher);
  if (head.toString('hex', 0, 2) === '1f8b') return tarMembers(archive, true, watcher);
  throw archive.error('it is not a zip, tar or tar.gz file', 'unsupported');
}

/** Counts what really comes out, and not what headers state. */
function watch(archive: Archive, { maxBytes, maxRatio, signal, onProgress }: Settings): Watcher {
  let [unpacked, reported] = [0, 0];
  const refuse = (limit: string) =>
    archive.error(`it unpacks to more than the limit of ${limit}`, 'out_of_range');
  return {
    onRead(done) {
      if (done > reported && done < archive.size) onProgress?.({ done, total: archive.size });
      reported = done;
    },
    onUnpacked(count) {
      signal?.throwIfAborted();
      if ((unpacked += count) > maxBytes) throw refuse(`${maxBytes} bytes`);
      if (unpacked > Math.max(SMALL_BYTES, maxRatio * archive.size))
        throw refuse(`${maxRatio} times its size`);
    },
  };
}

async function writeMembers(
  members: AsyncIterable<Member>,
  draft: string,
  archive: Archive,
  { maxEntries, signal, onWarning }: Settings,
): Promise<void> {
  const made = new Set<string>();
  let entries = 0;
  const count = () => {
    if (++entries <= maxEntries) return;
    const cause = `it has more than the limit of ${maxEntries} files and folders`;
    throw archive.error(cause, 'out_of_range');
  };
  for await (const member of members) {
    signal?.throwIfAborted();
    count();
    const parts = partsOf(member, archive);
    const isFile = member.kind === 'file';
    try {
      let path = draft;
      for (const [i, part] of parts.entries()) {
        path = join(path, part);
        const isLast = i === parts.length - 1;
        if (made.has(path) || (isLast && isFile)) continue;
        if (!isLast) count();
        await mkdir(path, { recursive: true });
        made.add(path);
      }
      if (!isFile) continue;
      await writeFile(path, member.content, { flag: 'wx' }).catch(async (error) => {
        if (errnoOf(error) !== 'EEXIST') throw error;
        await writeFile(path, member.content);
        onWarning?.(`${quote(member.name)} takes the place of an earlier file of that name`);
      });
    } catch (error) {
      if (['EEXIST', 'EISDIR', 'ENOTDIR'].includes(errnoOf(error) ?? ''))
        throw archive.error(`${quote(member.name)} needs one name for a file and a folder`);
      if (errnoOf(error) !== 'ENAMETOOLONG') throw error;
      throw archive.error(`the name ${quote(member.name)} is too long`, 'out_of_range');
    }
  }
}

/** The safe path of a member, which is empty for the folder itself. */
function partsOf({ name, kind }: Member, archive: Archive): string[] {
  const refuse = (why: string) => archive.error(`${quote(name)} ${why}`);
  if (kind !== 'file' && kind !== 'folder') throw refuse(`is ${kind}`);
  if (/^([a-z]:)?[/\\]/i.test(name)) throw refuse('is an absolute path');
  const parts = name.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
  if (parts.includes('..')) throw refuse('has ".." in its path');
  const isUnsafe = process.platform === 'win32' && parts.some((p) => UNSAFE_ON_WINDOWS.test(p));
  if (isUnsafe || name.includes('\0') || (kind === 'file' && parts.length === 0))
    throw refuse('cannot be the name of a file');
  if (parts.length <= MAX_DEPTH) return parts;
  throw archive.error(`${quote(name)} is more than ${MAX_DEPTH} folders deep`, 'out_of_range');
}
