// Output appears whole or not at all: it is made under a hidden name beside its place, then renamed.
import { mkdir, open, readdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { GroovelogError, quote } from '../errors.js';
import { errnoOf, restated } from './file-error.js';

/** Runs `make` on a temporary path, and moves the file that it made over `path`. */
export async function makeFile<T>(path: string, make: (draft: string) => Promise<T>): Promise<T> {
  const target = await fileTarget(path);
  return withDraft(target, async (draft) => {
    const result = await make(draft);
    await rename(draft, target);
    return result;
  });
}

/**
 * Runs `make` on a temporary path, and puts the folder that it made in place of `path`. A folder
 * that is there already must hold only what `own` matches: paths within it, with `/` in them.
 */
export async function makeFolder<T>(
  path: string,
  own: RegExp,
  make: (draft: string) => Promise<T>,
): Promise<T> {
  const target = await folderTarget(path, own);
  return withDraft(target, async (draft) => {
    const result = await make(draft);
    await withDraft(target, (old) => swap(draft, target, old));
    return result;
  });
}

/** Like `makeFile`, for a draft that the caller has made on the same disk, and will clear away. */
export async function replaceFile(draft: string, path: string): Promise<void> {
  const target = await fileTarget(path);
  await writing(target, () => rename(draft, target));
}

/** Like `makeFolder`, for such a draft. The folder that was there is left beside it. */
export async function replaceFolder(draft: string, path: string, own: RegExp): Promise<void> {
  const target = await folderTarget(path, own);
  await writing(target, () => swap(draft, target, `${draft}.old`));
}

/** A link is followed, so that the link stays and the file behind it is replaced. */
async function fileTarget(path: string): Promise<string> {
  const existing = await stat(path).catch(() => undefined);
  if (!existing) return path;
  if (existing.isFile()) return realpath(path).catch(() => path);
  const kind = existing.isDirectory() ? 'a folder' : 'not a regular file';
  throw new GroovelogError('io_error', `cannot write ${quote(path)}: it is ${kind}`);
}

async function folderTarget(path: string, own: RegExp): Promise<string> {
  const target = await realpath(path).catch(() => undefined);
  if (target === undefined) return path;
  const foreign = await writing(target, () => findForeign(target, own));
  if (foreign === undefined) return target;
  const message = `cannot replace ${quote(path)}: it holds ${quote(foreign)}, which would be lost`;
  throw new GroovelogError('io_error', message);
}

async function swap(draft: string, target: string, old: string): Promise<void> {
  await rename(target, old).catch((error) => errnoOf(error) === 'ENOENT' || Promise.reject(error));
  await rename(draft, target);
}

async function findForeign(folder: string, own: RegExp, prefix = ''): Promise<string | undefined> {
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const name = prefix + entry.name;
    if (!own.test(name) && entry.name !== '.DS_Store') return name;
    const inner =
      entry.isDirectory() && (await findForeign(join(folder, entry.name), own, `${name}/`));
    if (inner) return inner;
  }
  return undefined;
}

/** Gives `work` an unused path beside `target`, and clears away whatever it leaves there. */
async function withDraft<T>(target: string, work: (draft: string) => Promise<T>): Promise<T> {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
  const draft = join(dirname(target), `.${basename(target).slice(0, 40)}.${unique}.tmp`);
  try {
    return await writing(target, () => work(draft));
  } finally {
    await rm(draft, { recursive: true, force: true }).catch(() => {});
  }
}

/** Makes the folder that `target` is in, and words any failure of the system's. */
async function writing<T>(target: string, work: () => Promise<T>): Promise<T> {
  try {
    await mkdir(dirname(target), { recursive: true });
    return await work();
  } catch (error) {
    throw restated(error, 'write', target);
  }
}

/** Waits until a file's bytes, or a folder's list of names, are on the disk. */
export async function flush(path: string): Promise<void> {
  // Windows cannot open a folder, and journals its names by itself.
  if (process.platform === 'win32' && (await stat(path)).isDirectory()) return;
  const handle = await open(path, process.platform === 'win32' ? 'r+' : 'r');
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}
