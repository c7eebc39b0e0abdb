import { readFileSync } from 'node:fs';
import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import * as v from 'valibot';
import type { JobOptions } from '../../actors/job-pool.js';
import type { AudioSource } from '../../audio/decode/open-audio.js';
import { GroovelogError, quote } from '../../errors.js';
import { restated } from '../../files/file-error.js';
import type { BlobSets } from '../../store/blob-sets.js';
import { fields, filePath, flag, integer, parse } from '../../validate.js';
import { type AudioInput, share, sourceOf } from '../audio-input.js';
import { pcmPerPixel, side } from '../picture-schemas.js';
import { jobFields, onWarning } from '../job-schemas.js';
import { restPool, runJob } from '../pool.js';
import { REVISION, tilesOutput, type TilesOutput } from './outputs.js';
import { MANIFEST, type TileManifest, tileName } from './tile-folder.js';

/** Where a cache is, and how large it may grow. */
export interface WaveformCacheOptions {
  /** A folder, which is made if it is missing. */
  path: string;
  /** The tiles that were asked for longest ago make way above this. The default is 256 MiB. */
  maxBytes?: number;
}

/** Which tiles to give. Progress is reported only if they have to be made, in bytes of the audio. */
export interface CachedTilesOptions extends JobOptions {
  /** Frames in one column. The default is 256. */
  pcmPerPixel?: number;
  /** The default is 4096. */
  width?: number;
  /** The default is 256. */
  height?: number;
  color?: boolean;
  /** The index of the first tile. The default is 0. */
  start?: number;
  /** The index after the last tile. −1, the default, or any past the music means all the rest. */
  end?: number;
  /** Told if the audio was damaged or cut short, whenever its tiles are asked for. */
  onWarning?: (message: string) => void;
}

/** Some of a music's tiles, with the description of them all. */
export interface CachedTiles extends TileManifest {
  /** `[channel][image]`, from `start` on. */
  tiles: Uint8Array[][];
  /** Whether the cache had them. */
  hit: boolean;
}

/** How full a cache is: the sets of tiles in it, and the bytes that they take. */
export interface WaveformCacheStats {
  /** Sets of tiles. */
  entries: number;
  /** Of the tiles in them. */
  bytes: number;
}

interface Description {
  manifest: TileManifest;
  warnings: string[];
}

/** Files whose hash is remembered, so that a hit reads no audio. */
const MAX_KNOWN_FILES = 10_000;

const OPEN_OPTIONS = fields({ path: filePath, maxBytes: v.optional(integer(0), 2 ** 28) });
const TILE_OPTIONS = fields({
  ...jobFields,
  onWarning,
  pcmPerPixel: v.optional(pcmPerPixel, 256),
  width: v.optional(side),
  height: v.optional(side),
  color: v.optional(flag, false),
  start: v.optional(integer(0), 0),
  end: v.optional(integer(-1), -1),
});

/**
 * Tiles in LMDB, keyed by the audio's content and the tiles' shape, and made when they are missing.
 * Any number of processes may share a cache. One that is found damaged starts again empty.
 */
export class WaveformCache {
  readonly #sets: BlobSets<Description>;
  readonly #hashes = new Map<string, string>();
  /** The latest call for each key. Calls for one key take turns, so that its tiles are made once. */
  readonly #turns = new Map<string, Promise<unknown>>();
  readonly #calls = new Set<Promise<unknown>>();
  #closing: Promise<void> | undefined;

  /** Opens the cache in a folder, which is made if it is missing. */
  static async open(options: WaveformCacheOptions): Promise<WaveformCache> {
    const { path, maxBytes } = parse(OPEN_OPTIONS, options, 'the cache');
    const { BlobSets } = await import('../../store/blob-sets.js');
    return new WaveformCache(await BlobSets.open(resolve(path, 'tiles.mdb'), maxBytes));
  }

  private constructor(sets: BlobSets<Description>) {
    this.#sets = sets;
  }

  /** Gives tiles `start` up to `end` of each channel of a music. */
  tiles(input: AudioInput, options: CachedTilesOptions = {}): Promise<CachedTiles> {
    return this.#call(async () => {
      const { start, end, signal, onProgress, onWarning, ...shape } = parse(
        TILE_OPTIONS,
        options,
        'tiles',
      );
      if (end >= 0 && end < start) {
        throw new GroovelogError(
          'invalid_argument',
          `tiles: end (${end}) must not be before start (${start})`,
        );
      }
      const source = share(sourceOf(input));
      const output = tilesOutput(shape.pcmPerPixel, shape);
      const namesOf = ({ manifest }: Description) =>
        tileNames(manifest, start, end < 0 ? Infinity : end);
      const content = await this.#hashOf(source);
      const key = await hashOf(JSON.stringify([REVISION, content, output]));

      const { description, blobs, hit } = await this.#inTurn(key, async () => {
        signal?.throwIfAborted();
        const found = await this.#sets.get(key, namesOf);
        if (found) return { ...found, hit: true };
        return withTiles(source, output, { signal, onProgress }, async (description, folder) => {
          const read = (name: string) => new Uint8Array(readFileSync(join(folder, name)));
          if (typeof source !== 'string' || (await this.#hashOf(source)) === content) {
            await this.#sets.put(key, description, await sizesIn(folder), read);
          }
          return { description, blobs: namesOf(description).map(read), hit: false };
        });
      });
      for (const warning of description.warnings) onWarning?.(warning);
      const { manifest } = description;
      const each = blobs.length / manifest.channelCount;
      const tiles = Array.from({ length: manifest.channelCount }, (_, i) =>
        blobs.slice(i * each, (i + 1) * each),
      );
      return { ...manifest, tiles, hit };
    });
  }

  /** How much it holds. */
  stats(): Promise<WaveformCacheStats> {
    return this.#call(() => this.#sets.stats());
  }

  /** Empties the cache, and gives its room on the disk back. */
  clear(): Promise<void> {
    return this.#call(() => this.#sets.clear());
  }

  /** Waits for the calls under way. */
  close(): Promise<void> {
    return (this.#closing ??= Promise.allSettled(this.#calls)
      .then(() => this.#sets.close())
      .then(restPool));
  }

  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #call<T>(work: () => Promise<T>): Promise<T> {
    if (this.#closing) return Promise.reject(new GroovelogError('closed', 'the cache is closed'));
    const call = work().finally(() => this.#calls.delete(call));
    this.#calls.add(call);
    return call;
  }

  #inTurn<T>(key: string, work: () => Promise<T>): Promise<T> {
    const turn = (this.#turns.get(key) ?? Promise.resolve()).then(work, work).finally(() => {
      if (this.#turns.get(key) === turn) this.#turns.delete(key);
    });
    this.#turns.set(key, turn);
    return turn;
  }

  async #hashOf(source: AudioSource): Promise<string> {
    if (typeof source !== 'string') return hashOf(source);
    const { hashFile, identify } = await import('../../files/identity.js');
    const identity = await identify(source, source);
    const hash = this.#hashes.get(identity) ?? (await hashFile(source));
    if (this.#hashes.size >= MAX_KNOWN_FILES) this.#hashes.clear();
    this.#hashes.set(identity, hash);
    return hash;
  }
}

async function hashOf(data: string | Uint8Array): Promise<string> {
  // Nothing else in `groovelog/audio` needs this module at the start, and it is slow to load.
  const { createHash } = await import('node:crypto');
  return createHash('sha256').update(data).digest('hex');
}

/** Channel by channel. */
function tileNames(
  { channelCount, tileCount }: TileManifest,
  start: number,
  end: number,
): string[] {
  const length = Math.max(Math.min(end, tileCount) - start, 0);
  return Array.from({ length: channelCount * length }, (_, i) =>
    tileName(Math.floor(i / length), start + (i % length)),
  );
}

async function sizesIn(folder: string): Promise<Map<string, number>> {
  const sizes = new Map<string, number>();
  for (const name of await readdir(folder)) {
    if (name !== MANIFEST) sizes.set(name, (await stat(join(folder, name))).size);
  }
  return sizes;
}

/** Makes the tiles in a temporary folder, so that memory does not grow with the music. */
async function withTiles<T>(
  source: AudioSource,
  output: TilesOutput,
  options: JobOptions,
  work: (description: Description, folder: string) => Promise<T>,
): Promise<T> {
  let path: string | undefined;
  try {
    path = await mkdtemp(join(tmpdir(), 'groovelog-'));
    const name = typeof source === 'string' ? source : 'the audio';
    const input = { source, name, outputs: [{ output, path }], destination: tmpdir() };
    const { warnings } = await runJob('drawWaveforms', input, `drawing ${quote(name)}`, options);
    const manifest = JSON.parse(readFileSync(join(path, MANIFEST), 'utf8')) as TileManifest;
    return await work({ manifest, warnings }, path);
  } catch (error) {
    throw restated(error, 'write to', tmpdir());
  } finally {
    if (path !== undefined) await rm(path, { recursive: true, force: true });
  }
}
