// A model as plain data, and on the disk.
import { writeFile } from 'node:fs/promises';
import * as v from 'valibot';
import { GroovelogError, printable, reasonOf } from '../../../errors.js';
import { nameOfFile, readText } from '../../../files/text.js';
import { makeFile } from '../../../files/whole.js';
import { fields, filePath, list, number, oneOf, parse, type Schema } from '../../../validate.js';
import { GROUPS, QUALITIES } from './names.js';
import { PITCH_SHAPE, RHYTHM_SHAPE, type Shape, sizeOf } from './network.js';

export const FORMAT = 'groovelog-chord-model';
export const VERSION = 1;

/** What chords are labelled by. It is plain data, which JSON holds. */
export interface ChordModel {
  /** Tells the file from other JSON. */
  format: 'groovelog-chord-model';
  /** Of the layout, and of the features that the weights belong to. */
  version: 1;
  /** Rows of probabilities. Their layout belongs to the version. */
  tables: Record<'roots' | 'qualities' | 'tones' | 'scales' | 'endings', number[][]>;
  /** Of the two networks. Their layout belongs to the version. */
  weights: Record<'pitch' | 'rhythm', number[]>;
}

export type Tables = ChordModel['tables'];

/** Rows and columns. Degrees are semitones above the tonic, and major comes before minor. */
export const TABLE_SIZES: Record<keyof Tables, [rows: number, columns: number]> = {
  /** The next root's degree, by mode and the last root's. */
  roots: [2 * GROUPS, GROUPS],
  /** The quality, by mode and the root's degree. */
  qualities: [2 * 12, QUALITIES],
  /** A note's interval above the root, by quality. */
  tones: [QUALITIES, 12],
  /** A note's degree, by mode. */
  scales: [2, 12],
  /** The last bass note's degree, by mode. */
  endings: [2, 12],
};

/** No probability is 0, so that every score has a path. */
export const LEAST_PROBABILITY = 1e-9;

export function mapTables<T>(make: (name: keyof Tables) => T): Record<keyof Tables, T> {
  const names = Object.keys(TABLE_SIZES) as (keyof Tables)[];
  return Object.fromEntries(names.map((name) => [name, make(name)])) as Record<keyof Tables, T>;
}

function table(name: keyof Tables): Schema<number[][]> {
  const [rows, columns] = TABLE_SIZES[name];
  const row = v.pipe(
    list(number(LEAST_PROBABILITY, 1), columns, columns),
    v.check(
      (values) => Math.abs(values.reduce((sum, value) => sum + value, 0) - 1) < 0.01,
      'probabilities that sum to 1',
    ),
  );
  return list(row, rows, rows);
}

const weights = (shape: Shape) => list(number(-1000, 1000), sizeOf(shape), sizeOf(shape));

export const MODEL: Schema<ChordModel> = fields({
  format: oneOf(FORMAT),
  version: v.literal(VERSION, `${VERSION}`),
  tables: fields(mapTables(table)),
  weights: fields({ pitch: weights(PITCH_SHAPE), rhythm: weights(RHYTHM_SHAPE) }),
});

/** Writes a model as JSON, whole or not at all. */
export async function saveChordModel(model: ChordModel, path: string): Promise<void> {
  const text = `${JSON.stringify(parse(MODEL, model, 'the chord model'))}\n`;
  await makeFile(parse(filePath, path, 'the file'), (draft) => writeFile(draft, text));
}

/** Reads and checks what `saveChordModel` wrote. */
export async function loadChordModel(path: string): Promise<ChordModel> {
  const text = await readText(parse(filePath, path, 'the file'), {});
  const name = nameOfFile(path);
  let data: { format?: unknown; version?: unknown } | null;
  try {
    data = JSON.parse(text) as typeof data;
  } catch (error) {
    throw new GroovelogError(
      'invalid_argument',
      `${name} is not JSON: ${printable(reasonOf(error))}`,
    );
  }
  if (data?.format !== FORMAT)
    throw new GroovelogError('invalid_argument', `${name} is not a chord model`);
  if (typeof data.version === 'number' && data.version > VERSION) {
    const message = `${name} is a chord model of version ${data.version}, and this groovelog reads version ${VERSION}`;
    throw new GroovelogError('unsupported', message);
  }
  return parse(MODEL, data, name);
}
