// Opens LMDB in the ways that cannot kill the process.
import { accessSync, constants, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { open, type RootDatabase, type RootDatabaseOptions } from 'lmdb';
import { errnoOf } from '../files/file-error.js';

export const DATA_FILE = 'data.mdb';
export const READERS_FILE = 'lock.mdb';

export type Database = RootDatabase<Uint8Array, number>;

/** Editors open at once on one project, in all processes together. */
const MAX_READERS = 1000;
/** At least what LMDB needs for that many, at one cache line each. */
const READERS_FILE_BYTES = 64 * 1024;
/** A commit also rewrites one page on each level of two trees. */
const COMMIT_OVERHEAD_BYTES = 64 * 1024;

const OPTIONS: RootDatabaseOptions = {
  keyEncoding: 'uint32',
  encoding: 'binary',
  pageSize: 4096,
  maxReaders: MAX_READERS,
  // With the defaults, readers see data that is not on the disk yet, and a failed write surfaces as
  // an unhandled rejection.
  overlappingSync: false,
  eventTurnBatching: false,
};

/** Makes an empty database in the single file `path`. */
export async function createDatabase(path: string): Promise<void> {
  const readers = `${path}-lock`;
  try {
    reserveReadersFile(readers);
    requireRoom(dirname(path), 0);
    await open({ ...OPTIONS, path, noSubdir: true }).close();
  } finally {
    rmSync(readers, { force: true });
  }
}

export function openDatabase(folder: string, readOnly: boolean): Database {
  const writable = isWritable(folder) && isWritable(join(folder, DATA_FILE));
  if (writable) reserveReadersFile(join(folder, READERS_FILE));
  // A process shares one handle per database, with the first opener's flags. So a reader asks for a
  // writable one where it can, or a writer that came after it would be unable to write.
  return open({ ...OPTIONS, path: folder, noSubdir: false, readOnly: readOnly && !writable });
}

/** Throws ENOSPC ahead of a commit that cannot fit, because LMDB prints when a write fails. */
export function requireRoom(folder: string, bytes: number): void {
  const { bsize, blocks, bavail, bfree } = statfsSync(folder);
  const free = bsize * (process.getuid?.() === 0 ? bfree : bavail);
  // Some network and user-space file systems report no sizes at all.
  if (blocks > 0 && free < bytes + COMMIT_OVERHEAD_BYTES) {
    throw Object.assign(new Error('no space left'), { code: 'ENOSPC' });
  }
}

/**
 * LMDB would make this file sparse and write to it through a mapping, which on a full disk is
 * SIGBUS. An existing one is never opened: closing it would drop this process's locks on it.
 */
function reserveReadersFile(path: string): void {
  try {
    writeFileSync(path, new Uint8Array(READERS_FILE_BYTES), { flag: 'wx' });
  } catch (error) {
    if (errnoOf(error) === 'EEXIST') return;
    rmSync(path, { force: true });
    throw error;
  }
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
