// Gives the audio worker a track's plans, and then its music as the worker asks for it.
import { createHash } from 'node:crypto';
import { access } from 'node:fs/promises';
import type { JobOptions } from '../actors/job-pool.js';
import { PADDING } from '../audio/stretch/sound.js';
import { asGroovelogError, type GroovelogError, quote } from '../errors.js';
import { fileError } from '../files/file-error.js';
import { mixToMemory } from '../jobs/mixdown.js';
import { runJob } from '../jobs/pool.js';
import { arrangeWhole, type Arrangement, type DeckPlan } from '../mix/arrangement.js';
import { parseTrack } from '../mix/track-schema.js';
import type { Track } from '../mix/track.js';
import type { Frames } from '../time/units.js';
import type { Link } from './link.js';
import type { Settings } from './options.js';

/** Music that is no longer needed is kept for a later seek, while all of it takes less than this. */
const KEPT_BYTES = 512 * 2 ** 20;

export interface FeedHooks {
  /** Runs work on the pool, for as long as the player is open. */
  readonly run: <T>(job: JobOptions, work: (job: JobOptions) => Promise<T>) => Promise<T>;
  readonly onWarning: (message: string) => void;
  readonly onFailure: (error: GroovelogError) => void;
}

/** Throws for a track that cannot be played. */
export async function checkTrack(track: Track): Promise<Arrangement> {
  const mix = parseTrack(track);
  const arrangement = await arrangeWhole(mix);
  const files = new Set(arrangement.decks.flatMap(({ runs }) => runs.map(({ file }) => file)));
  for (const file of files) {
    await access(file).catch((error) => Promise.reject(fileError(error, 'read', file)));
  }
  return arrangement;
}

export class TrackFeed {
  readonly #link: Link;
  readonly #hooks: FeedHooks;
  /** The size of each file that the worker has, or 0 while it is on its way; the least recently wanted first. */
  readonly #held = new Map<string, number>();
  /** What the worker wanted last, and the time before, which may still be fading out. */
  #wanted: (readonly string[])[] = [];
  #keys = new Set<string>();
  #mixdowns = 0;
  readonly #settings: Settings;
  /** Programmes go in the order of their calls, however long the synth takes to get ready for each. */
  #rehearsed: Promise<unknown> = Promise.resolve();
  readonly #told = new Set<string>();

  constructor(link: Link, settings: Settings, hooks: FeedHooks) {
    this.#settings = settings;
    this.#link = link;
    this.#hooks = hooks;
  }

  /** The worker mixes it as it plays. Resolves once that is heard. */
  async play({ frames, tempo, decks, performance }: Arrangement): Promise<void> {
    const rehearsed = this.#rehearsed.then(() => performance && this.#rehearse(performance));
    this.#rehearsed = rehearsed.catch(() => {});
    await rehearsed;
    const changes = tempo.excerpt(0, Infinity);
    const base = createHash('sha256').update(JSON.stringify(changes));
    const [known, keys] = [this.#keys, new Set<string>()];
    const keyed = decks.map((plan) => {
      let key = base.copy().update(JSON.stringify(plan)).digest('base64');
      while (keys.has(key)) key += '+';
      keys.add(key);
      return known.has(key) ? { key } : { key, plan };
    });
    this.#keys = keys;
    const programme = { frames, tempo: changes, decks: keyed, performance };
    await this.#link.call({ type: 'programme', programme });
  }

  /** Mixes it down, and gives the arrangement that plays the result. */
  async prerender(track: Track, { frames, tempo }: Arrangement, job: JobOptions) {
    const { run, onWarning } = this.#hooks;
    const { soundFont, tuning, gainDb } = this.#settings;
    const padded = await run(job, (job) =>
      mixToMemory(track, { ...job, onWarning, soundFont, tuning, gainDb }, PADDING),
    );
    // No path holds this character.
    const file = `\0${this.#mixdowns++}`;
    this.#give(file, padded);
    return { frames, tempo, decks: frames > 0 ? [wholeOf(file, frames)] : [] };
  }

  want(files: readonly string[]): void {
    this.#wanted = [files, this.#wanted[0] ?? []];
    for (const file of files) {
      const size = this.#held.get(file);
      this.#held.delete(file);
      this.#held.set(file, size ?? 0);
      if (size === undefined) void this.#load(file);
    }
    this.#trim();
  }

  async #rehearse(performance: NonNullable<Arrangement['performance']>): Promise<void> {
    const warnings = await this.#link.call<string[]>({
      type: 'rehearse',
      settings: this.#settings.synth,
      performance,
    });
    for (const warning of warnings ?? []) {
      if (!this.#told.has(warning)) this.#hooks.onWarning(warning);
      this.#told.add(warning);
    }
  }

  async #load(file: string): Promise<void> {
    const { run, onWarning, onFailure } = this.#hooks;
    try {
      const label = `decoding ${quote(file)}`;
      const { padded, warnings } = await run({}, (job) =>
        runJob('loadSound', { source: file, synth: this.#settings.synth }, label, job),
      );
      this.#give(file, padded);
      for (const warning of warnings) onWarning(warning);
    } catch (error) {
      this.#held.delete(file);
      onFailure(asGroovelogError(error));
    }
  }

  #give(file: string, padded: Float32Array): void {
    this.#held.set(file, padded.byteLength);
    this.#link.send({ type: 'sound', id: file, padded });
  }

  #trim(): void {
    const needed = new Set([...this.#wanted.flat(), `\0${this.#mixdowns - 1}`]);
    let total = [...this.#held.values()].reduce((sum, size) => sum + size, 0);
    for (const [file, size] of this.#held) {
      const isStale = file.startsWith('\0');
      if (size === 0 || needed.has(file) || (total <= KEPT_BYTES && !isStale)) continue;
      this.#held.delete(file);
      this.#link.send({ type: 'sound', id: file });
      total -= size;
    }
  }
}

/** A deck that plays a sound from end to end, unchanged. */
function wholeOf(file: string, frames: Frames): DeckPlan {
  const path = { times: [0, frames], positions: [0, frames] };
  const level = { factors: [], ramps: [] };
  const run = { file, start: 0, end: frames, fadeIn: 0, fadeOut: 0, isDetour: false, path };
  return { runs: [run], trim: level, inserts: [], fader: level };
}
