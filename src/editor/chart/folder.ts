// The files of a song's folder. Charts are mostly made on Windows, so names match in any case.
import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { GroovelogError, quote } from '../../errors.js';
import { fileError } from '../../files/file-error.js';
import { MAX_CHART_BYTES } from '../../score/charts/chart.js';

/** macOS stores accents apart from their letters. */
const fold = (name: string) => name.normalize('NFC').toLowerCase();

export class SongFolder {
  readonly #path: string;
  readonly #listings = new Map<string, Promise<string[]>>();

  constructor(path: string) {
    this.#path = path;
  }

  /** The file that these names lead to. Each must be listed in its folder, so none can lead out. */
  async find(...names: string[]): Promise<string | undefined> {
    let path = this.#path;
    for (const name of names) {
      const listed = await this.list(path);
      const wanted = fold(name);
      const found = listed.includes(name) ? name : listed.find((each) => fold(each) === wanted);
      if (found === undefined) return undefined;
      path = join(path, found);
    }
    const stats = await stat(path).catch(() => undefined);
    return stats?.isFile() ? path : undefined;
  }

  /** The names in the folder, or in one below it. */
  list(path = this.#path): Promise<string[]> {
    if (!this.#listings.has(path))
      this.#listings.set(
        path,
        readdir(path).catch(() => []),
      );
    return this.#listings.get(path)!;
  }
}

/** Looks at the size first, so that a file past the limit is refused unread. */
export async function readChartFile(path: string): Promise<Buffer> {
  try {
    const stats = await stat(path);
    if (!stats.isFile() && !stats.isDirectory()) {
      throw new GroovelogError('invalid_argument', `${quote(path)} is not a regular file`);
    }
    if (stats.size > MAX_CHART_BYTES) {
      const message = `${quote(path)} is larger than the limit of ${MAX_CHART_BYTES / 2 ** 20} MiB`;
      throw new GroovelogError('out_of_range', message);
    }
    return await readFile(path);
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}
