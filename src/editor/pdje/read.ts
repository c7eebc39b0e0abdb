// Reads and checks a PDJE editor folder. An error names the file and the row.
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { GroovelogError, quote, within } from '../../errors.js';
import { isPlainObject, parseKeyValue } from '../../events/key-value-schema.js';
import { composer, frame, tempoRows, title } from '../../events/row-schemas.js';
import { errnoOf, fileError } from '../../files/file-error.js';
import { parseJson } from '../../files/json-values.js';
import { readText, type TextOptions } from '../../files/text.js';
import { filePath, parse, satisfying } from '../../validate.js';
import {
  argument,
  decodeName,
  KEY_FILE,
  MIX_FILE,
  MUSIC_FILE,
  MUSIC_FOLDER,
  NOTE_FILE,
  numberIn,
  START,
  startOf,
} from './layout.js';
import { mixRowFromPdje } from './mix-rows.js';
import { noteRowFromPdje } from './note-rows.js';

interface WorkingFile {
  name: string;
  content: Record<string, unknown>;
}

const OBJECT = satisfying<Record<string, unknown>>('a JSON object', isPlainObject);
const LIST = v.nullish(v.array(v.unknown(), 'a list'), []);
const MUSIC = v.object(
  { title: v.string('text'), composer: argument, path: filePath, first_beat: argument },
  'an object',
);
const TEMPO = v.object({ bpm: argument, ...START }, 'an object');

export async function readPdje(folder: string, options: TextOptions) {
  const read = async (path: string): Promise<WorkingFile | undefined> => {
    const found = await find(folder, path);
    if (found === undefined) return undefined;
    const [name, text] = [quote(found), await readText(found, options)];
    // A timeline that has never been saved is an empty file, or null.
    return { name, content: parse(OBJECT, (text.trim() && parseJson(text, name)) || {}, name) };
  };
  const musics = await find(folder, MUSIC_FOLDER);
  const [mix, notes, keys] = [await read(MIX_FILE), await read(NOTE_FILE), await read(KEY_FILE)];
  if (!(mix ?? notes ?? keys ?? musics)) {
    throw new GroovelogError(
      'invalid_argument',
      `${quote(folder)} is not a PDJE project: it has no ${MIX_FILE}`,
    );
  }
  const music = [];
  for (const name of musics ? await subfolders(musics) : []) {
    const file = await read(`${MUSIC_FOLDER}/${name}/${MUSIC_FILE}`);
    if (file && Object.keys(file.content).length > 0) music.push(musicIn(file));
  }
  return {
    mix: rowsIn(mix, 'PDJE_MIX', mixRowFromPdje),
    notes: rowsIn(notes, 'PDJE_NOTE', noteRowFromPdje),
    kv: Object.entries(keys?.content ?? {}).map(([key, value]) =>
      within(keys!.name, () => parseKeyValue(key, value)),
    ),
    music,
  };
}

function rowsIn<T>(file: WorkingFile | undefined, key: string, convert: (row: unknown) => T): T[] {
  if (!file || Object.keys(file.content).length === 0) return [];
  if (!(key in file.content) && key !== 'PDJE_MUSIC_BPM') {
    throw new GroovelogError('invalid_argument', `${file.name} has no ${key}`);
  }
  const rows = parse(LIST, file.content[key], `${key} of ${file.name}`);
  return rows.map((row, index) => within(`row ${index + 1} of ${file.name}`, () => convert(row)));
}

function musicIn(file: WorkingFile) {
  const tempos = rowsIn(file, 'PDJE_MUSIC_BPM', (input) => {
    const row = parse(TEMPO, input, 'the row');
    return tempoRows.parse({ at: startOf(row), bpm: numberIn(row.bpm, 'bpm') });
  });
  return within(file.name, () => {
    const stored = parse(MUSIC, file.content, 'the music');
    return {
      title: parse(title, decodeName(stored.title), 'title'),
      composer: parse(composer, decodeName(stored.composer), 'composer'),
      path: stored.path,
      firstBeat: parse(frame, numberIn(stored.first_beat || '0', 'first_beat'), 'first_beat'),
      tempos: tempos.sort((a, b) => a.at - b.at),
    };
  });
}

/** PDJE also runs on disks that ignore case, where names may have lost theirs. */
async function find(folder: string, path: string): Promise<string | undefined> {
  for (const wanted of path.split('/')) {
    const names = await list(folder);
    const name =
      names.find((each) => each === wanted) ??
      names.find((each) => each.toLowerCase() === wanted.toLowerCase());
    if (name === undefined) return undefined;
    folder = join(folder, name);
  }
  return folder;
}

const list = (folder: string) =>
  readdir(folder).catch((error: unknown) => Promise.reject(fileError(error, 'read', folder)));

async function subfolders(folder: string): Promise<string[]> {
  const names = (await list(folder)).sort();
  const isFolder = await Promise.all(
    names.map((name) =>
      readdir(join(folder, name)).then(
        () => true,
        (error: unknown) => errnoOf(error) !== 'ENOTDIR',
      ),
    ),
  );
  return names.filter((_, i) => isFolder[i]);
}
