import type { JobOptions } from '../actors/job-pool.js';
import type { Pcm } from '../audio/pcm.js';
import { MusicTimeline } from '../editor/music.js';
import { GroovelogError, quote } from '../errors.js';
import { title as titleSchema } from '../events/row-schemas.js';
import type { TempoRow } from '../events/rows.js';
import type { DecodeOptions } from '../jobs/decode.js';
import { lanesFor } from '../jobs/pool.js';
import type { CachedTiles, CachedTilesOptions, WaveformCache } from '../jobs/waveforms/cache.js';
import { musicNotFound, type Track } from '../mix/track.js';
import type { Catalogue, Tables } from '../store/library/catalogue.js';
import type { LibraryMusic, Page } from '../store/library/entries.js';
import { forEachAtOnce, Turns } from '../time/turns.js';
import { CHANNEL_COUNT, type Frames, SAMPLE_RATE } from '../time/units.js';
import { parse } from '../validate.js';
import { addFiles, type AddOptions, type AddSummary } from './add-files.js';
import { type Arrival, type Given, Intake } from './intake.js';
import * as check from './schemas.js';

/** Names a music. A composer is needed only where two share a title. */
export type MusicName = string | { readonly title: string; readonly composer?: string };

/** An audio file for a library. It is read now, and is not copied. */
export interface NewLibraryMusic {
  path: string;
  /** With no title, it and the composer come from the file's tags, or its name. */
  title?: string;
  composer?: string;
  /** With no tempo, it and the first beat are detected. */
  bpm?: number;
  firstBeat?: Frames;
  /** Its tempo map. */
  rows?: readonly TempoRow[];
}

/** Every field that is given must match. */
export interface MusicQuery extends Page {
  title?: string;
  composer?: string;
  /** Words from either. */
  text?: string;
  /** A range with its ends, or one tempo to within 0.5. */
  bpm?: number | readonly [min: number, max: number] | { min?: number; max?: number };
}

/** Progress is counted in music. */
export interface PushOptions extends JobOptions {
  /** Told of audio that is damaged, or that has no beat. */
  onWarning?: (message: string) => void;
}

type Pushed = NewLibraryMusic | MusicTimeline;

/** An engine's music and rendered tracks. Calls take effect in the order in which they are made. */
export class Library {
  readonly #catalogue: Catalogue;
  readonly #readOnly: boolean;
  /** The calls that have audio to read before they can write. */
  readonly #entering = new Turns();
  readonly #running = new Set<Promise<unknown>>();
  #cache: Promise<WaveformCache> | undefined;
  #isClosed = false;

  /** @internal */
  constructor(catalogue: Catalogue, readOnly: boolean) {
    this.#catalogue = catalogue;
    this.#readOnly = readOnly;
  }

  /** Stores a track and the music that it plays, all or nothing. It replaces a track of that title. */
  async push(track: Track, options: PushOptions = {}): Promise<void> {
    this.#require('write');
    const checked = check.parseWholeTrack(track);
    await this.#enter(checked.music, options, ({ tracks }, arrivals, ids) => {
      tracks.put(
        checked,
        arrivals.map(({ stored, music }, i) => ({
          ...stored,
          music: ids[i]!,
          sha256: music.audio.sha256,
        })),
      );
    });
  }

  /** Stores a file, or a project's music, in place of any with its title and composer. */
  pushMusic(music: Pushed, options?: PushOptions): Promise<LibraryMusic>;
  /** Stores several, all of them or none. */
  pushMusic(music: readonly Pushed[], options?: PushOptions): Promise<LibraryMusic[]>;
  async pushMusic(music: Pushed | readonly Pushed[], options: PushOptions = {}) {
    this.#require('write');
    const isList = Array.isArray(music);
    const given = (isList ? music : [music]).map((each, i) =>
      check.parseMusic(
        each instanceof MusicTimeline ? each.toTrackMusic() : each,
        isList ? `music [${i}]` : 'music',
      ),
    );
    const entered = await this.#enter(given, options, (tables, arrivals) =>
      arrivals.map(({ music: { title, composer } }) => tables.music.named(title, composer)[0]!),
    );
    return isList ? entered : entered[0]!;
  }

  /** Adds audio files and folders of them, by their tags and their detected beat. A bad file does not stop the others. */
  async add(inputs: string | readonly string[], options: AddOptions = {}): Promise<AddSummary> {
    this.#require('write');
    const paths = parse(check.PATHS, [inputs].flat(), 'the inputs');
    const checked = parse(check.ADD_OPTIONS, options, 'add options');
    // It may take hours, so later calls do not wait for it.
    return this.#keep(this.#entering.idle.then(() => addFiles(this.#catalogue, paths, checked)));
  }

  /** The track with just this title, or `not_found`. */
  async getTrack(title: string): Promise<Track> {
    parse(titleSchema, title, 'the title');
    const track = await this.#call('read', ({ tracks }) => tracks.get(title));
    if (track) return track;
    throw new GroovelogError('not_found', `the library has no track titled ${quote(title)}`);
  }

  /** The music with just this title, or `not_found`. */
  async getMusic(music: MusicName): Promise<LibraryMusic> {
    const name = check.parseName(music);
    return this.#call('read', (tables) => theOne(tables, name));
  }

  /** Tracks whose titles have words that start with the query's. A blank query lists all. */
  async searchTracks(query?: string, page: Page = {}): Promise<Track[]> {
    const [title, checked] = [
      parse(check.QUERY, query, 'the query'),
      parse(check.PAGE, page, 'the search'),
    ];
    return this.#call('read', ({ tracks }) => tracks.search(title, checked));
  }

  /** Music, matched in the same way. Text alone is sought in both title and composer. */
  async searchMusic(query: MusicQuery | string = {}): Promise<LibraryMusic[]> {
    const search = check.parseSearch(query);
    return this.#call('read', ({ music }) => music.search(search));
  }

  /** The other music that is most like it in timbre and tempo, the nearest first. `limit` is 10 by default. */
  async similar(
    music: MusicName,
    options: { limit?: number } = {},
  ): Promise<(LibraryMusic & { distance: number })[]> {
    const name = check.parseName(music);
    const { limit } = parse(check.SIMILAR_OPTIONS, options, 'similar options');
    return this.#call('read', (tables) =>
      tables.music.similar(tables.music.idOf(theOne(tables, name)), limit),
    );
  }

  /** Gives whether it was there. Its music stays. */
  async deleteTrack(track: string | Pick<Track, 'title'>): Promise<boolean> {
    const title = parse(titleSchema, typeof track === 'object' ? track?.title : track, 'the title');
    return this.#call('write', ({ tracks }) => tracks.delete(title));
  }

  /** Gives whether it was there. Its file stays. Music that tracks play is refused, unless they are to go too. */
  async deleteMusic(music: MusicName, options: { withTracks?: boolean } = {}): Promise<boolean> {
    const name = check.parseName(music);
    const { withTracks } = parse(check.DELETE_OPTIONS, options, 'deleteMusic options');
    return this.#call('write', (tables) => {
      if (tables.music.named(name.title, name.composer).length === 0) return false;
      const id = tables.music.idOf(theOne(tables, name));
      const users = tables.tracks.using(id);
      if (users.length > 0 && !withTracks) {
        const listed =
          users.slice(0, 3).map(quote).join(', ') +
          (users.length > 3 ? ` and ${users.length - 3} more` : '');
        throw new GroovelogError(
          'invalid_argument',
          `music ${quote(name.title)} is played by ${listed}; delete the tracks first`,
        );
      }
      for (const title of users) tables.tracks.delete(title);
      tables.music.delete(id);
      return true;
    });
  }

  /** A music's samples: by default 48 kHz stereo, as a deck plays them. */
  async getPcm(music: MusicName, options: DecodeOptions = {}): Promise<Pcm> {
    const format = { sampleRate: SAMPLE_RATE, channelCount: CHANNEL_COUNT, ...options };
    return this.#keep(
      this.getMusic(music).then(async ({ path }) =>
        (await import('../jobs/decode.js')).decodeAudio(path, format),
      ),
    );
  }

  /** A music's waveform tiles, through a cache in the folder `<library>.tiles`. */
  async getTiles(music: MusicName, options: CachedTilesOptions = {}): Promise<CachedTiles> {
    return this.#keep(
      this.getMusic(music).then(async ({ path }) => (await this.#openCache()).tiles(path, options)),
    );
  }

  /** Every music with a title, for a project that does not have it. @internal */
  named(title: string, composer?: string): Promise<LibraryMusic[]> {
    return this.#call('read', ({ music }) => music.named(title, composer));
  }

  /** @internal */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.allSettled(this.#running);
    await this.#cache?.then((cache) => cache.close());
    await this.#catalogue.close();
  }

  #openCache(): Promise<WaveformCache> {
    return (this.#cache ??= import('../jobs/waveforms/cache.js')
      .then(({ WaveformCache }) => WaveformCache.open({ path: `${this.#catalogue.path}.tiles` }))
      .catch((error) => {
        this.#cache = undefined;
        throw error;
      }));
  }

  #call<T>(access: 'read' | 'write', work: (tables: Tables) => T): Promise<T> {
    this.#require(access);
    return this.#keep(this.#entering.idle.then(() => this.#catalogue[access](work)));
  }

  /** Reads the music's files, and then in one transaction stores the music and runs `finish`. */
  #enter<T>(
    given: readonly Given[],
    options: PushOptions,
    finish: (tables: Tables, arrivals: Arrival[], ids: number[]) => T,
  ): Promise<T> {
    const { signal, onProgress, onWarning } = parse(check.PUSH_OPTIONS, options, 'push options');
    const entering = this.#entering.take(async () => {
      const intake = new Intake(this.#catalogue, signal);
      const arrivals: Arrival[] = [];
      let done = 0;
      await forEachAtOnce(given.entries(), lanesFor(), async ([i, each]) => {
        arrivals[i] = await intake.read(each);
        for (const warning of arrivals[i].warnings) onWarning?.(warning);
        onProgress?.({ done: ++done, total: given.length });
      });
      signal?.throwIfAborted();
      return this.#catalogue.write((tables) =>
        finish(
          tables,
          arrivals,
          arrivals.map(({ music, stored }) => tables.music.put(music, stored)),
        ),
      );
    });
    return this.#keep(entering);
  }

  #keep<T>(call: Promise<T>): Promise<T> {
    this.#running.add(call);
    return call.finally(() => this.#running.delete(call));
  }

  #require(access: 'read' | 'write'): void {
    const subject = `the library ${quote(this.#catalogue.path)}`;
    if (this.#isClosed) throw new GroovelogError('closed', `${subject} is closed`);
    if (access === 'write' && this.#readOnly)
      throw new GroovelogError('unsupported', `${subject} is open read-only`);
  }
}

function theOne({ music }: Tables, name: { title: string; composer?: string }): LibraryMusic {
  const matches = music.named(name.title, name.composer);
  if (matches.length !== 1) throw musicNotFound(name, matches, 'library');
  return matches[0]!;
}
