// The formats: how each is told, read and written.
import type { Score } from '../model.js';
import type { Problems } from '../problems.js';
import type { Source } from '../source.js';
import { readAbc, readAbcBook } from './abc/read.js';
import { writeAbc } from './abc/write.js';
import { readAlda } from './alda/read.js';
import { writeAlda } from './alda/write.js';
import { writeMidica } from './midica/write.js';
import { readMusicXml } from './musicxml/read.js';
import { writeMusicXml } from './musicxml/write.js';

interface TextFormat {
  read?: (source: Source, tune?: number) => Score;
  /** For a format whose files can hold several scores. */
  readAll?: (source: Source) => Score[];
  write: (score: Score, problems: Problems) => string;
}

export const TEXT_FORMATS = {
  musicxml: { read: readMusicXml, write: writeMusicXml },
  abc: { read: readAbc, readAll: readAbcBook, write: writeAbc },
  alda: { read: readAlda, write: writeAlda },
  midicapl: { write: writeMidica },
} satisfies Record<string, TextFormat>;
