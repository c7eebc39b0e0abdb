// A library's tracks. Every method runs inside a transaction.
import { deepFreeze, type Stored, type TempoRow } from '../../events/rows.js';
import type { Track } from '../../mix/track.js';
import type { SqliteFile } from '../sqlite.js';
import type { AudioPaths, StoredPath } from './audio-paths.js';
import { fold, matchOf, tokensOf } from './search-text.js';
import type { Page } from './entries.js';
import { search } from './search.js';

/** The library's entry, and the file, for one of a track's music. */
export interface Use extends StoredPath {
  music: number;
  sha256: string;
}

type Row = {
  id: number;
  title: string;
  frames: number;
  commits: string;
  mix: string;
  notes: string;
  score_keys: string | null;
};
type UseRow = StoredPath & {
  title: string;
  composer: string;
  bpm: number;
  first_beat: number;
  tempo_rows: string;
};

export class TrackTable {
  readonly #file: SqliteFile;
  readonly #paths: AudioPaths;

  constructor(file: SqliteFile, paths: AudioPaths) {
    this.#file = file;
    this.#paths = paths;
  }

  /** Replaces any track of that title. `uses` go with the track's music, in order. */
  put({ title, frames, commits, mix, notes, scoreKeys, music }: Track, uses: readonly Use[]): void {
    this.delete(title);
    const { lastInsertRowid: id } = this.#file
      .sql('INSERT INTO tracks VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)')
      .run(
        title,
        fold(title),
        frames,
        ...[commits, mix, notes].map((part) => JSON.stringify(part)),
        scoreKeys ? JSON.stringify(scoreKeys) : null,
      );
    this.#file
      .sql('INSERT INTO tracks_words (rowid, title) VALUES (?, ?)')
      .run(BigInt(id), tokensOf(title));
    for (const [place, { bpm, firstBeat, rows }] of music.entries()) {
      this.#file
        .sql(
          'INSERT INTO track_music VALUES (@id, @place, @music, @path, @absolute_path, @sha256, @bpm, @firstBeat, @rows)',
        )
        .run({ ...uses[place], id, place, bpm, firstBeat, rows: JSON.stringify(rows) });
    }
  }

  get(title: string): Track | undefined {
    const row = this.#file.sql<Row>('SELECT * FROM tracks WHERE title = ?').get(title);
    return row && this.#trackOf(row);
  }

  delete(title: string): boolean {
    const row = this.#file
      .sql<{ id: number }>('DELETE FROM tracks WHERE title = ? RETURNING id')
      .get(title);
    if (row) this.#file.sql('DELETE FROM tracks_words WHERE rowid = ?').run(BigInt(row.id));
    return row !== undefined;
  }

  /** The titles of the tracks that play a music. */
  using(music: number): string[] {
    const sql =
      'SELECT title FROM track_music JOIN tracks ON tracks.id = track WHERE music = ? ORDER BY title';
    return this.#file.sql<string>(sql).pluck().all(music);
  }

  search(title: string, page: Page): Track[] {
    return search<Row>(this.#file, { ...page, table: 'tracks', match: matchOf(title), title }).map(
      (row) => this.#trackOf(row),
    );
  }

  #trackOf({ id, title, frames, commits, mix, notes, score_keys: keys }: Row): Track {
    const sql =
      'SELECT title, composer, u.* FROM track_music u JOIN music ON music.id = u.music WHERE track = ? ORDER BY place';
    const music = this.#file
      .sql<UseRow>(sql)
      .all(id)
      .map((row) => ({
        title: row.title,
        composer: row.composer,
        path: this.#paths.find(row),
        bpm: row.bpm,
        firstBeat: row.first_beat,
        rows: JSON.parse(row.tempo_rows) as Stored<TempoRow>[],
      }));
    return deepFreeze({
      title,
      frames,
      mix: JSON.parse(mix) as Track['mix'],
      notes: JSON.parse(notes) as Track['notes'],
      ...(keys !== null && { scoreKeys: JSON.parse(keys) as Track['scoreKeys'] }),
      music,
      commits: JSON.parse(commits) as Track['commits'],
    });
  }
}
