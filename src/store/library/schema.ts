export const VERSION = 1;

/** Without an index for a prefix's length, FTS5 reads every entry of every word that starts with it. */
const WORDS = `content = '', contentless_delete = 1, tokenize = 'ascii', prefix = '1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16'`;

/** A file is known by its path from the library's folder, and by where it was when it was pushed. */
const AUDIO = 'path TEXT NOT NULL, absolute_path TEXT NOT NULL, sha256 TEXT NOT NULL';

/** `folded` is the title as search compares it. A track keeps each music's timing and file as it was pushed. */
export const SCHEMA = `
  PRAGMA user_version = ${VERSION};
  CREATE TABLE music (
    id INTEGER PRIMARY KEY, title TEXT NOT NULL, composer TEXT NOT NULL, folded TEXT NOT NULL, ${AUDIO},
    frames INTEGER NOT NULL, bpm REAL, first_beat INTEGER NOT NULL, tempo_rows TEXT NOT NULL,
    embedding BLOB NOT NULL, UNIQUE (title, composer)
  ) STRICT;
  CREATE INDEX music_by_folded ON music (folded);
  CREATE INDEX music_by_bpm ON music (bpm);
  CREATE INDEX music_by_sha256 ON music (sha256);
  CREATE VIRTUAL TABLE music_words USING fts5(title, composer, ${WORDS});

  CREATE TABLE tracks (
    id INTEGER PRIMARY KEY, title TEXT NOT NULL UNIQUE, folded TEXT NOT NULL, frames INTEGER NOT NULL,
    commits TEXT NOT NULL, mix TEXT NOT NULL, notes TEXT NOT NULL, score_keys TEXT
  ) STRICT;
  CREATE INDEX tracks_by_folded ON tracks (folded);
  CREATE VIRTUAL TABLE tracks_words USING fts5(title, ${WORDS});

  CREATE TABLE track_music (
    track INTEGER NOT NULL REFERENCES tracks ON DELETE CASCADE, place INTEGER NOT NULL,
    music INTEGER NOT NULL REFERENCES music, ${AUDIO},
    bpm REAL NOT NULL, first_beat INTEGER NOT NULL, tempo_rows TEXT NOT NULL, PRIMARY KEY (track, place)
  ) STRICT;
  CREATE INDEX track_music_by_music ON track_music (music);`;
