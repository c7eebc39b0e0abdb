// Which files make up a project, and how they come and go. The marker is written last and removed
// first, so a folder with a marker always has a whole log. Other files in the folder are the user's.
import { mkdir, readdir, readFile, realpath, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { GroovelogError, quote } from '../errors.js';
import { errnoOf, fileError } from '../files/file-error.js';
import { flush } from '../files/whole.js';
import { createDatabase, lockFileOf } from './lmdb/appender.js';
import { DATA_FILE } from './lmdb/data-file.js';
import { SnapshotFolder, SNAPSHOTS } from './snapshot-folder.js';
import { isFileLocked, tryLockFile, type Unlock } from './writer-lock.js';

/** The version of the folder's layout and of the log's record format. */
const FORMAT = 1;

const MARKER = 'groovelog.json';
const WRITER_LOCK = 'writer.lock';
const NEW_MARKER = `${MARKER}.new`;
const NEW_DATA = `${DATA_FILE}.new`;
const OWN_FILES = [
  MARKER,
  NEW_MARKER,
  DATA_FILE,
  lockFileOf(DATA_FILE),
  NEW_DATA,
  lockFileOf(NEW_DATA),
  WRITER_LOCK,
];
/** File managers leave these in folders that their users see as empty. */
const LITTER = ['.DS_Store', 'Thumbs.db', 'desktop.ini'];

export interface FolderOptions {
  readOnly: boolean;
  createIfMissing: boolean;
}

export class ProjectFolder {
  /** Absolute, with no links in it. */
  readonly path: string;
  #unlock: Unlock | undefined;

  private constructor(path: string) {
    this.path = path;
  }

  /** Unless `readOnly`, the folder is held against other writers until `release`. */
  static async open(path: string, options: FolderOptions): Promise<ProjectFolder> {
    let folder: ProjectFolder | undefined;
    try {
      if (!(await isProject(path))) {
        if (options.readOnly || !options.createIfMissing) {
          throw new GroovelogError('not_found', `there is no project at ${quote(path)}`);
        }
        await mkdir(path, { recursive: true });
      }
      folder = new ProjectFolder(await realpath(path));
      if (options.readOnly) return folder;

      folder.#unlock = await tryLockFile(join(folder.path, WRITER_LOCK));
      if (!folder.#unlock) {
        const message = `project ${quote(path)} is locked by another writer; close that editor, or open this one read-only`;
        throw new GroovelogError('io_error', message);
      }
      // Asked again, because another writer may have come and gone before the lock was ours.
      if (!(await isProject(path))) await folder.#create();
      return folder;
    } catch (error) {
      folder?.release();
      throw fileError(error, 'open project', path);
    }
  }

  async #create(): Promise<void> {
    const file = (name: string) => join(this.path, name);
    // A log that has lost its marker is kept.
    if (!(await readdir(this.path)).includes(DATA_FILE)) {
      await rm(file(NEW_DATA), { force: true });
      await createDatabase(file(NEW_DATA));
      await flush(file(NEW_DATA));
      await rename(file(NEW_DATA), file(DATA_FILE));
    }
    await writeFile(file(NEW_MARKER), `{ "format": ${FORMAT} }\n`);
    await flush(file(NEW_MARKER));
    await rename(file(NEW_MARKER), file(MARKER));
    await flush(this.path);
  }

  hasWriter(): Promise<boolean> {
    return isFileLocked(join(this.path, WRITER_LOCK)).catch((error: unknown) => {
      throw fileError(error, 'read the lock of', this.path);
    });
  }

  release(): void {
    this.#unlock?.();
    this.#unlock = undefined;
  }

  /** Deletes the project's own files, and the folder too if that leaves it empty. */
  async destroy(keepFolder: boolean): Promise<void> {
    try {
      await new SnapshotFolder(this.path).destroy();
      for (const name of OWN_FILES) await rm(join(this.path, name), { force: true });
    } catch (error) {
      throw fileError(error, 'destroy project', this.path);
    } finally {
      this.release();
    }
    if (!keepFolder) await rmdir(this.path).catch(() => {});
  }
}

/** False for a place where a project may be made; anything else that is no project is an error. */
export async function isProject(path: string): Promise<boolean> {
  const refuse = (why: string) =>
    new GroovelogError('invalid_argument', `${quote(path)} is not a groovelog project: ${why}`);
  const names = await readdir(path).catch((error: unknown): string[] => {
    if (errnoOf(error) === 'ENOENT') return [];
    throw errnoOf(error) === 'ENOTDIR' ? refuse('it is not a folder') : error;
  });

  if (!names.includes(MARKER)) {
    // The writer's lock comes first, so it marks a creation that is under way or was interrupted.
    const allowed = names.includes(WRITER_LOCK) ? [...LITTER, ...OWN_FILES, SNAPSHOTS] : LITTER;
    if (names.every((name) => allowed.includes(name))) return false;
    throw refuse(`it holds other files, and no ${MARKER}`);
  }

  const format = formatIn(await readFile(join(path, MARKER)));
  if (format === undefined) throw refuse(`its ${MARKER} names no format`);
  if (format > FORMAT) {
    const message = `project ${quote(path)} has format ${format}, which needs a newer groovelog; this one reads format ${FORMAT}`;
    throw new GroovelogError('unsupported', message);
  }
  return true;
}

function formatIn(marker: Uint8Array): number | undefined {
  try {
    const { format } = JSON.parse(new TextDecoder().decode(marker)) as { format: number };
    return Number.isInteger(format) && format > 0 ? format : undefined;
  } catch {
    return undefined;
  }
}
