import { basename, dirname, resolve } from 'node:path';
import type { JobOptions } from '../actors/job-pool.js';
import { asGroovelogError, type GroovelogError } from '../errors.js';
import { hashFile } from '../files/identity.js';
import { lanesFor } from '../jobs/pool.js';
import { forEachAtOnce } from '../time/turns.js';
import { findAudio } from '../jobs/waveforms/find-audio.js';
import { count } from '../jobs/waveforms/tally.js';
import type { Catalogue } from '../store/library/catalogue.js';
import type { LibraryMusic } from '../store/library/entries.js';
import type { MusicTable } from '../store/library/music-table.js';
import { Intake } from './intake.js';

/** What became of one file. */
export interface AddResult {
  input: string;
  /** `skipped` means that the library had this very audio. */
  status: 'added' | 'skipped' | 'failed';
  music?: LibraryMusic;
  warnings: string[];
  /** Why it failed. */
  error?: GroovelogError;
}

/** How many files were added, were there already, and could not be read. */
export interface AddSummary {
  added: number;
  skipped: number;
  failed: number;
  /** The first thousand. `onResult` is told of them all. */
  failures: { input: string; error: GroovelogError }[];
}

/** Progress is counted in files. */
export interface AddOptions extends JobOptions {
  /** Files at once. 0, the default, means one for each core. */
  workerThreadCount?: number;
  /** Told of each file, in the order of the inputs. */
  onResult?: (result: AddResult) => void;
}

/** Files are read in parallel and entered in order, so which of two gets a title does not depend on timing. @internal */
export async function addFiles(
  catalogue: Catalogue,
  inputs: readonly string[],
  options: AddOptions,
): Promise<AddSummary> {
  const { signal, onProgress, onResult } = options;
  const found = [];
  // One input at a time, since files of one name in two folders do not collide here.
  for (const input of inputs) {
    for await (const each of findAudio([input], catalogue.path)) {
      signal?.throwIfAborted();
      found.push(each);
    }
  }
  const summary: AddSummary = { added: 0, skipped: 0, failed: 0, failures: [] };
  let done = 0;
  let last: Promise<void> = Promise.resolve();
  await forEachAtOnce(found, lanesFor(options.workerThreadCount), ({ input, error }) => {
    const ready = error ? Promise.reject(error) : prepare(catalogue, resolve(input), signal);
    const entering = ready.catch((thrown) => () => Promise.resolve(failure(thrown)));
    return (last = last
      .finally(() => entering)
      .then(async () => {
        signal?.throwIfAborted();
        const result = { input, ...(await (await entering)()) };
        count(summary, result);
        onResult?.(result);
        onProgress?.({ done: ++done, total: found.length });
      }));
  });
  return summary;
}

type Outcome = Omit<AddResult, 'input'>;

const failure = (thrown: unknown): Outcome => ({
  status: 'failed',
  warnings: [],
  error: asGroovelogError(thrown),
});

/** Reads a file, and gives the step that enters it. */
async function prepare(
  catalogue: Catalogue,
  path: string,
  signal: JobOptions['signal'],
): Promise<() => Promise<Outcome>> {
  const intake = new Intake(catalogue, signal);
  const { sha256, stored } = await intake.identify(path);
  const known = await catalogue.read(({ music }) => music.withAudio(sha256));
  const outcome = (
    music: MusicTable,
    status: Outcome['status'],
    { title, composer }: LibraryMusic,
    warnings: string[] = [],
  ) => {
    return { status, music: music.named(title, composer)[0]!, warnings };
  };
  if (known) {
    const hasMoved = known.path !== path && (await hashFile(known.path).catch(() => '')) !== sha256;
    return () =>
      catalogue[hasMoved ? 'write' : 'read'](({ music }) => {
        if (hasMoved) music.put(known, stored);
        return outcome(music, 'skipped', known);
      });
  }
  const { music: read, warnings } = await intake.read({ path });
  return () =>
    catalogue.write(({ music }) => {
      const twin = music.withAudio(sha256);
      if (twin) return outcome(music, 'skipped', twin);
      const entry = { ...read, title: freeTitle(music, read) };
      music.put(entry, stored);
      return outcome(music, 'added', entry, warnings);
    });
}

/** Another file's entry is never replaced. A file that has changed in place replaces its own. */
function freeTitle(music: MusicTable, { title, composer, path }: LibraryMusic): string {
  const folder = basename(dirname(path)).slice(0, 80).toWellFormed();
  for (let attempt = 0; ; attempt++) {
    const candidate = [title, `${title} (${folder})`][attempt] ?? `${title} (${folder} ${attempt})`;
    const [taken] = music.named(candidate, composer);
    if (!taken || taken.path === path) return candidate;
  }
}
