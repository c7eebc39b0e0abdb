// A library's music. Every method runs inside a transaction.
import { TIMBRE_LENGTH } from '../../audio/spectrum/timbre.js';
import { deepFreeze, type Stored, type TempoRow } from '../../events/rows.js';
import type { SqliteFile } from '../sqlite.js';
import { VectorColumn } from '../vector-column.js';
import { blobOf, vectorOf } from '../vectors.js';
import type { AudioPaths, StoredPath } from './audio-paths.js';
import { fold, matchOf, tokensOf } from './search-text.js';
import type { LibraryMusic, Page } from './entries.js';
import { search } from './search.js';

export interface AnalysedMusic extends LibraryMusic {
  readonly timbre: Float32Array;
}

export interface MusicSearch extends Page {
  text?: string;
  title?: string;
  composer?: string;
  bpm?: readonly [min: number, max: number];
}

interface Row extends StoredPath {
  id: number;
  title: string;
  composer: string;
  sha256: string;
  frames: number;
  bpm: number | null;
  first_beat: number;
  tempo_rows: string;
  embedding: Buffer;
}

/** Tempos lie on a helix with a turn for each octave, since half and double time mix well. */
const TEMPO_RADIUS = 0.15;
const TEMPO_RISE = 0.1;

function embeddingOf({ timbre, bpm }: AnalysedMusic): Float32Array {
  const octaves = Math.log2((bpm ?? 120) / 120);
  const [radius, angle] = [bpm === undefined ? 0 : TEMPO_RADIUS, 2 * Math.PI * octaves];
  return Float32Array.of(
    ...timbre,
    radius * Math.cos(angle),
    radius * Math.sin(angle),
    TEMPO_RISE * octaves,
  );
}

export class MusicTable {
  readonly vectors: VectorColumn<number>;
  readonly #file: SqliteFile;
  readonly #paths: AudioPaths;

  constructor(file: SqliteFile, paths: AudioPaths) {
    this.vectors = new VectorColumn(file, 'music', TIMBRE_LENGTH + 3, 'euclidean');
    this.#file = file;
    this.#paths = paths;
  }

  /** Adds or replaces a music, and gives its id. Tracks that play the same audio follow it to its new path. */
  put(music: AnalysedMusic, stored: StoredPath): number {
    const { title, composer, bpm = null, firstBeat, audio } = music;
    const embedding = embeddingOf(music);
    const values = { ...stored, ...audio, title, composer, bpm, firstBeat };
    const { id } = this.#file
      .sql<{ id: number }>(
        `INSERT INTO music VALUES (NULL, @title, @composer, @folded, @path, @absolute_path, @sha256, @frames, @bpm, @firstBeat, @rows, @embedding)
         ON CONFLICT (title, composer) DO UPDATE SET path = @path, absolute_path = @absolute_path, sha256 = @sha256,
           frames = @frames, bpm = @bpm, first_beat = @firstBeat, tempo_rows = @rows, embedding = @embedding
         RETURNING id`,
      )
      .get({
        ...values,
        folded: fold(title),
        rows: JSON.stringify(music.rows),
        embedding: blobOf(embedding),
      })!;
    this.#file
      .sql('INSERT OR REPLACE INTO music_words (rowid, title, composer) VALUES (?, ?, ?)')
      .run(BigInt(id), tokensOf(title), tokensOf(composer));
    this.#file
      .sql(
        'UPDATE track_music SET path = @path, absolute_path = @absolute_path WHERE music = @id AND sha256 = @sha256',
      )
      .run({ ...values, id });
    this.vectors.loaded?.set(id, embedding);
    return id;
  }

  /** Every music with that title, and with the composer if one is given. */
  named(title: string, composer?: string): LibraryMusic[] {
    const rows = this.#file.sql<Row>(
      'SELECT * FROM music WHERE title = ? AND composer = coalesce(?, composer)',
    );
    return rows.all(title, composer).map((row) => this.#musicOf(row));
  }

  withAudio(sha256: string): AnalysedMusic | undefined {
    const row = this.#file.sql<Row>('SELECT * FROM music WHERE sha256 = ?').get(sha256);
    return (
      row && { ...this.#musicOf(row), timbre: vectorOf(row.embedding).subarray(0, TIMBRE_LENGTH) }
    );
  }

  idOf({ title, composer }: Pick<LibraryMusic, 'title' | 'composer'>): number {
    return this.#file
      .sql<{ id: number }>('SELECT id FROM music WHERE title = ? AND composer = ?')
      .get(title, composer)!.id;
  }

  delete(id: number): void {
    this.#file.sql('DELETE FROM music WHERE id = ?').run(id);
    this.#file.sql('DELETE FROM music_words WHERE rowid = ?').run(BigInt(id));
    this.vectors.loaded?.delete(id);
  }

  search({ text = '', title = '', composer = '', ...rest }: MusicSearch): LibraryMusic[] {
    const match = Object.entries({ '{title composer}': text, title, composer })
      .map(([columns, query]) => [columns, matchOf(query)])
      .flatMap(([columns, terms]) => (terms ? `${columns}: (${terms})` : []))
      .join(' AND ');
    return search<Row>(this.#file, { ...rest, table: 'music', match, title: title || text }).map(
      (row) => this.#musicOf(row),
    );
  }

  /** The others that are nearest to it. */
  similar(id: number, limit: number): (LibraryMusic & { distance: number })[] {
    const byId = this.#file.sql<Row>('SELECT * FROM music WHERE id = ?');
    return this.vectors
      .nearest(vectorOf(byId.get(id)!.embedding), limit + 1)
      .filter((hit) => hit.id !== id)
      .slice(0, limit)
      .map(({ id, distance }) => Object.freeze({ ...this.#musicOf(byId.get(id)!), distance }));
  }

  #musicOf(row: Row): LibraryMusic {
    const { title, composer, bpm, sha256, frames } = row;
    return deepFreeze({
      title,
      composer,
      path: this.#paths.find(row),
      ...(bpm !== null && { bpm }),
      firstBeat: row.first_beat,
      rows: JSON.parse(row.tempo_rows) as Stored<TempoRow>[],
      audio: { sha256, frames },
    });
  }
}
