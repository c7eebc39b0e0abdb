// The code of each text format.
import type { Score } from '../model.js';
import type { Problems } from '../problems.js';
import type { Source } from '../source.js';
import { type OnTune, readAbc, readAbcBook } from './abc/read.js';
import { writeAbc } from './abc/write.js';
import { readAlda } from './alda/read.js';
import { writeAlda } from './alda/write.js';
import { readJson, writeJson } from './data/json.js';
import { readYaml, writeYaml } from './data/yaml.js';
import { writeMidica } from './midica/write.js';
import { readMusicXml } from './musicxml/read.js';
import { writeMusicXml } from './musicxml/write.js';
import type { BinaryFormat, ScoreFormat } from './names.js';

interface TextFormat {
  read?: (source: Source, tune?: number) => Score;
  /** For a format whose files can hold several scores. */
  readAll?: (source: Source, onTune?: OnTune) => Score[];
  write: (score: Score, problems: Problems) => string;
}

export const TEXT_FORMATS: Record<Exclude<ScoreFormat, BinaryFormat>, TextFormat> = {
  musicxml: { read: readMusicXml, write: writeMusicXml },
  abc: { read: readAbc, readAll: readAbcBook, write: writeAbc },
  alda: { read: readAlda, write: writeAlda },
  midicapl: { write: writeMidica },
  json: { read: readJson, write: writeJson },
  yaml: { read: readYaml, write: writeYaml },
};
