// Output appears whole or not at all: it is made under a hidden name beside its place, then renamed.
import { existsSync } from 'node:fs';
import { mkdir, open, readdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { GroovelogError, quote } from '../errors.js';
import { fileError } from './file-error.js';

/** Runs `make` on a temporary path, and moves the file that it made over `path`. */
export async function makeFile<T>(path: string, make: (draft: string) => Promise<T>): Promise<T> {
  // A link is followed, so that the link stays and the file behind it is replaced.
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  if (existing && !existing.isFile()) {
    const kind = existing.isDirectory() ? 'a folder' : 'not a regular file';
    throw new GroovelogError('io_error', `cannot write ${quote(path)}: it is ${kind}`);
  }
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
  const target = await realpath(path).catch(() => path);
  return withDraft(target, async (draft) => {
    const exists = existsSync(target);
    const foreign = exists ? await findForeign(target, own) : undefined;
    if (foreign !== undefined) {
      const message = `cannot replace ${quote(path)}: it holds ${quote(foreign)}, which would be lost`;
      throw new GroovelogError('io_error', message);
    }
    const result = await make(draft);
    await withDraft(target, async (old) => {
      if (exists) await rename(target, old);
      await rename(draft, target);
    });
    return result;
  });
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
    await mkdir(dirname(target), { recursive: true });
    return await work(draft);
  } catch (error) {
    throw error instanceof Error && 'syscall' in error ? fileError(error, 'write', target) : error;
  } finally {
    await rm(draft, { recursive: true, force: true }).catch(() => {});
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
