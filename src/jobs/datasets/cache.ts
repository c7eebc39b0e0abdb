// A dataset's converted files. Each has an entry of its own, which appears whole, so an interrupted
// run keeps its work and any number of processes can share the folder with no lock.
import { createHash } from 'node:crypto';
import { readdir, readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { GroovelogError, quote } from '../../errors.js';
import { identify } from '../../files/identity.js';
import type { Score } from '../../score/model.js';
import { statOf } from '../folders.js';
import { runJob } from '../pool.js';
import type { Conversion } from '../tasks/datasets/convert.js';
import { type Entry, readEntry, unpackScore } from './cache-entry.js';
import type { FoundScore } from './find-scores.js';

const CACHE_FOLDER = '.groovelog-cache';

/** Raise it when an entry's layout changes. Each release, with its readers, has new stamps anyway. */
const REVISION = 1;
const MANIFEST = new URL('../../../../package.json', import.meta.url);
const [ENTRY_NAME, DRAFT_NAME] = [/^[\da-f]{32}$/, /^\.[\da-f]{32}\..*\.tmp$/];
/** A draft this old has lost its process. */
const DRAFT_LIFE_MS = 3_600_000;

const hashOf = (text: string) => createHash('sha256').update(text).digest('hex').slice(0, 32);

export interface CacheSettings extends Pick<Conversion, 'encoding' | 'pairing'> {
  cache?: string | false;
  extensions?: readonly string[];
  onWarning?: (message: string) => void;
}

export interface CachedFile extends FoundScore {
  entry: Entry;
  wasCached: boolean;
  /** Shared by all who find the entry damaged at once. */
  repair?: Promise<void>;
}

export class ScoreCache {
  readonly #folder: string | undefined;
  readonly #version: string;
  readonly #settings: CacheSettings;
  #hasWarned = false;

  static async open(root: string, settings: CacheSettings): Promise<ScoreCache> {
    const { cache, extensions, encoding, pairing } = settings;
    const { version } = JSON.parse(await readFile(MANIFEST, 'utf8')) as { version: string };
    // Datasets that share a cache, and other ways to read this one, each get a folder.
    const key = hashOf(JSON.stringify([cache && root, extensions, encoding, pairing]));
    const folder = cache === false ? undefined : resolve(cache ?? join(root, CACHE_FOLDER), key);
    return new ScoreCache(folder, version, settings);
  }

  private constructor(folder: string | undefined, version: string, settings: CacheSettings) {
    this.#folder = folder;
    this.#version = version;
    this.#settings = settings;
  }

  /** From the cache if it is up to date, and otherwise by way of the pool. */
  async load(file: FoundScore, signal?: AbortSignal): Promise<CachedFile> {
    const [stamp, target] = [await this.#stampOf(file), this.#targetOf(file)];
    const known = target === undefined ? undefined : await readEntry(target, stamp);
    const entry = known ?? (await this.#convert(file, stamp, signal));
    return { ...file, entry, wasCached: known !== undefined };
  }

  /** An entry that has been damaged or removed is made again. */
  async read(file: CachedFile, index: number): Promise<Score> {
    const unpack = () => unpackScore(this.#targetOf(file), file.entry, index);
    let score = await unpack();
    if (!score) {
      await (file.repair ??= this.#repair(file).finally(() => (file.repair = undefined)));
      score = await unpack();
    }
    if (score) return score;
    throw new GroovelogError('io_error', `the cache does not keep ${quote(file.name)} intact`);
  }

  /** Removes the entries of files that are gone, and what killed processes left. */
  async prune(files: readonly FoundScore[]): Promise<void> {
    if (this.#folder === undefined) return;
    const wanted = new Set(files.map(({ name }) => hashOf(name)));
    for (const name of await readdir(this.#folder).catch(() => [])) {
      const path = join(this.#folder, name);
      const isStale = DRAFT_NAME.test(name)
        ? Date.now() - ((await statOf(path))?.mtimeMs ?? 0) > DRAFT_LIFE_MS
        : ENTRY_NAME.test(name) && !wanted.has(name);
      if (isStale) await rm(path, { force: true }).catch(() => {});
    }
  }

  async #repair(file: CachedFile): Promise<void> {
    const stamp = await this.#stampOf(file);
    if (stamp !== file.entry.header.stamp) {
      const message = `${quote(file.name)} has changed since the dataset was opened; open it again`;
      throw new GroovelogError('io_error', message);
    }
    file.entry = await this.#convert(file, stamp);
  }

  async #convert(file: FoundScore, stamp: string, signal?: AbortSignal): Promise<Entry> {
    const { encoding, pairing, onWarning } = this.#settings;
    const { path, name } = file;
    const input = { path, name, stamp, target: this.#targetOf(file), encoding, pairing };
    const label = `reading ${quote(name)}`;
    const { whyUncached, ...entry } = await runJob('convertScores', input, label, { signal });
    if (whyUncached !== undefined && !this.#hasWarned) {
      this.#hasWarned = true;
      onWarning?.(`scores are kept in memory, since the cache cannot be written: ${whyUncached}`);
    }
    return entry;
  }

  /** Taken before the file is read, so a change during the reading shows next time. */
  async #stampOf({ path, name }: FoundScore): Promise<string> {
    return hashOf(`${REVISION} ${this.#version} ${await identify(path, name)}`);
  }

  #targetOf({ name }: FoundScore): string | undefined {
    return this.#folder && join(this.#folder, hashOf(name));
  }
}
