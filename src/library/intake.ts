// Reads audio files on their way into a library. Audio that the library has already is not decoded again.
import { resolve } from 'node:path';
import type { JobOptions } from '../actors/job-pool.js';
import { USUAL_TEMPOS } from '../audio/beats/tempo-range.js';
import { quote } from '../errors.js';
import type { Stored, TempoRow } from '../events/rows.js';
import { restated } from '../files/file-error.js';
import { hashFile } from '../files/identity.js';
import { runJob } from '../jobs/pool.js';
import type { Analysis } from '../jobs/tasks/analyse-music.js';
import type { StoredPath } from '../store/library/audio-paths.js';
import type { Catalogue } from '../store/library/catalogue.js';
import type { AnalysedMusic } from '../store/library/music-table.js';
import type { Frames } from '../time/units.js';
import { readTags } from './tags.js';

export interface Given {
  path: string;
  title?: string;
  composer?: string;
  bpm?: number;
  firstBeat?: Frames;
  rows?: readonly Stored<TempoRow>[];
}

export interface Arrival {
  music: AnalysedMusic;
  stored: StoredPath;
  warnings: string[];
}

/** A tag's tempo is often rounded, but it tells the tempo from its half and its double. */
const TAG_TOLERANCE = 1.04;

/** One call's reading. Several music may share a file, which is then read once. */
export class Intake {
  readonly #catalogue: Catalogue;
  readonly #signal: JobOptions['signal'];
  readonly #files = new Map<string, Promise<{ sha256: string; stored: StoredPath }>>();
  readonly #analyses = new Map<string, Promise<Analysis>>();

  constructor(catalogue: Catalogue, signal: JobOptions['signal']) {
    this.#catalogue = catalogue;
    this.#signal = signal;
  }

  identify(path: string): Promise<{ sha256: string; stored: StoredPath }> {
    this.#signal?.throwIfAborted();
    return remember(this.#files, path, async () => {
      try {
        return { sha256: await hashFile(path), stored: this.#catalogue.paths.store(path) };
      } catch (error) {
        throw restated(error, 'read', path);
      }
    });
  }

  /** What is not given comes from the file's tags and its sound. */
  async read(given: Given): Promise<Arrival> {
    const path = resolve(given.path);
    const { sha256, stored } = await this.identify(path);
    const tags =
      given.title === undefined || given.bpm === undefined ? await readTags(path) : undefined;
    const tagged = tags?.bpm
      ? [{ minBpm: tags.bpm / TAG_TOLERANCE, maxBpm: tags.bpm * TAG_TOLERANCE }]
      : [];
    const tempos = given.bpm === undefined ? [...tagged, USUAL_TEMPOS] : [];
    const { frames, timbre, beat, ...found } = await remember(
      this.#analyses,
      `${sha256} ${tempos.length}`,
      async () => {
        const known =
          tempos.length === 0 &&
          (await this.#catalogue.read(({ music }) => music.withAudio(sha256)));
        if (known) return { frames: known.audio.frames, timbre: known.timbre, warnings: [] };
        return runJob('analyseMusic', { path, tempos }, `reading ${quote(path)}`, {
          signal: this.#signal,
        });
      },
    );
    const bpm = given.bpm ?? beat?.bpm ?? tags?.bpm;
    const music = {
      title: given.title ?? tags!.title,
      composer: given.composer ?? (given.title === undefined ? tags!.composer : ''),
      path,
      bpm,
      firstBeat: given.firstBeat ?? beat?.firstBeat ?? 0,
      rows: given.rows ?? [],
      audio: { sha256, frames },
      timbre,
    };
    const warnings =
      bpm === undefined
        ? [...found.warnings, `no beat was found in ${quote(path)}, so it has no tempo`]
        : found.warnings;
    return { music, stored, warnings };
  }
}

function remember<T>(
  memory: Map<string, Promise<T>>,
  key: string,
  make: () => Promise<T>,
): Promise<T> {
  if (!memory.has(key)) memory.set(key, make());
  return memory.get(key)!;
}
