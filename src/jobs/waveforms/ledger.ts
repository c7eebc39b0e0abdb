// `.groovelog` in an output folder holds the drafts of outputs that are being made, and a stamp for
// each one that is finished. Times alone could not tell that settings have changed, or that another
// file of the same name is being drawn. Each stamp is a file of its own, so that any number of
// processes and machines can work in one folder.
import { createHash } from 'node:crypto';
import {
  mkdir,
  mkdtemp,
  readdir,
  readFile,
  rm,
  rmdir,
  stat,
  unlink,
  writeFile,
} from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { errnoOf } from '../../files/file-error.js';

const hashOf = (value: unknown) =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);

export class Ledger {
  readonly #folder: string;
  readonly #drafts: string;

  constructor(folder: string) {
    this.#folder = folder;
    this.#drafts = join(folder, '.groovelog', 'drafts');
  }

  /** Whether the output `name` was made from `recipe`, and is still all there. */
  async isCurrent(name: string, recipe: unknown): Promise<boolean> {
    try {
      return (
        (await readFile(this.#stampPath(name), 'latin1')) === (await this.#stampOf(name, recipe))
      );
    } catch {
      return false;
    }
  }

  /** Comes before an output is replaced, so that a crash cannot leave the old stamp on the new one. */
  async forget(name: string): Promise<void> {
    await unlink(this.#stampPath(name)).catch((error) => {
      if (errnoOf(error) !== 'ENOENT') throw error;
    });
  }

  async stamp(name: string, recipe: unknown): Promise<void> {
    const path = this.#stampPath(name);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, await this.#stampOf(name, recipe));
  }

  /** Gives `work` a new folder on the outputs' disk, and clears it away afterwards. */
  async withDraft<T>(subject: unknown, work: (draft: string) => Promise<T>): Promise<T> {
    await mkdir(this.#drafts, { recursive: true });
    const draft = await mkdtemp(join(this.#drafts, `${hashOf(subject)}-`));
    try {
      return await work(draft);
    } finally {
      await discard(draft);
    }
  }

  /** Clears away every draft of this subject but `own`, as a process that was killed leaves them. */
  async sweep(subject: unknown, own: string): Promise<void> {
    const prefix = hashOf(subject);
    for (const name of await readdir(this.#drafts)) {
      const draft = join(this.#drafts, name);
      if (name.startsWith(prefix) && draft !== own) await discard(draft);
    }
  }

  /** Removes its folders where they are empty. */
  async tidy(): Promise<void> {
    await rmdir(this.#drafts)
      .then(() => rmdir(dirname(this.#drafts)))
      .catch(() => {});
  }

  #stampPath(name: string): string {
    const hash = hashOf(name);
    return join(dirname(this.#drafts), hash.slice(0, 2), hash.slice(2));
  }

  /** The size of a file, or the number of files in a folder, shows that none of it was lost. */
  async #stampOf(name: string, recipe: unknown): Promise<string> {
    const path = join(this.#folder, name);
    const stats = await stat(path);
    const size = stats.isDirectory()
      ? (await readdir(path)).filter((entry) => entry[0] !== '.').length
      : stats.size;
    return `${hashOf(recipe)} ${size}\n`;
  }
}

/** Most drafts are empty by now, and then one call does. */
const discard = (path: string) =>
  rmdir(path)
    .catch(() => rm(path, { recursive: true, force: true }))
    .catch(() => {});
