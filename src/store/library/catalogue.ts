import { CallQueue } from '../call-queue.js';
import { prepareStore, type StoreOptions } from '../lifecycle.js';
import { SqliteFile, sqliteKind } from '../sqlite.js';
import { AudioPaths } from './audio-paths.js';
import { MusicTable } from './music-table.js';
import { SCHEMA, VERSION } from './schema.js';
import { TrackTable } from './track-table.js';

export interface Tables {
  readonly music: MusicTable;
  readonly tracks: TrackTable;
}

const KIND = sqliteKind('music library');

/** A library's file. It knows nothing of decoding audio. */
export class Catalogue {
  readonly path: string;
  readonly paths: AudioPaths;
  readonly #file: SqliteFile;
  readonly #calls: CallQueue<Tables>;

  static async open(options: StoreOptions): Promise<Catalogue> {
    const { path, isNew } = await prepareStore(KIND, options);
    const file = new SqliteFile(path, options.readOnly ?? false);
    try {
      if (isNew) file.create('music library', () => file.connection.exec(SCHEMA));
      file.requireVersion(VERSION);
      return new Catalogue(file);
    } catch (error) {
      file.close();
      throw error;
    }
  }

  private constructor(file: SqliteFile) {
    this.path = file.path;
    this.paths = new AudioPaths(file.path);
    this.#file = file;
    const tables = {
      music: new MusicTable(file, this.paths),
      tracks: new TrackTable(file, this.paths),
    };
    this.#calls = new CallQueue((work, bytes) =>
      tables.music.vectors.transact(() => work(tables), bytes > 0),
    );
  }

  read<T>(work: (tables: Tables) => T): Promise<T> {
    return this.#calls.run(work);
  }

  /** All of `work` is committed, or none. It may refuse only before it has changed anything. */
  write<T>(work: (tables: Tables) => T): Promise<T> {
    return this.#calls.run(work, 1);
  }

  async close(): Promise<void> {
    await this.#calls.idle();
    this.#file.close();
  }
}
