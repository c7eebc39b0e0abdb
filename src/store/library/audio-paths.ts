import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';

export interface StoredPath {
  path: string;
  absolute_path: string;
}

/** Finds a library's audio again after both have been moved, or the library alone. */
export class AudioPaths {
  readonly #folder: string;

  constructor(library: string) {
    this.#folder = dirname(realpathSync(library));
  }

  /** The folder's links are resolved as the library's are, unless the file lies under the library's as written. */
  store(absolute: string): StoredPath {
    const isInside = absolute.startsWith(this.#folder + sep);
    const real = isInside ? absolute : join(realpathSync(dirname(absolute)), basename(absolute));
    return { path: relative(this.#folder, real).split(sep).join('/'), absolute_path: absolute };
  }

  find({ path, absolute_path: former }: StoredPath): string {
    const beside = resolve(this.#folder, path);
    return beside === former || existsSync(beside) || !existsSync(former) ? beside : former;
  }
}
