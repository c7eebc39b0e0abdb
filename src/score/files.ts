// Scores on the disk.
import { writeFile } from 'node:fs/promises';
import * as v from 'valibot';
import { GroovelogError, quote } from '../errors.js';
import { nameOfFile, readBytes } from '../files/text.js';
import { makeFile } from '../files/whole.js';
import { fields, filePath, parse } from '../validate.js';
import { encodeScore } from './encode.js';
import { formatOfPath, SCORE_FORMATS, type ScoreFormat } from './formats/names.js';
import type { Score } from './model.js';
import {
  type ParseScoreOptions,
  READ_OPTIONS,
  WARNING_OPTIONS,
  type WarningOptions,
  withProblems,
} from './options.js';
import { FORMAT, scoresIn } from './parse.js';
import { checkScore, type ScoreInput } from './validate.js';

/** What `readScore` takes. */
export interface ReadScoreOptions extends ParseScoreOptions {
  /** The default goes by the file's content, and then by its extension. */
  format?: ScoreFormat;
}

/** What `writeScore` takes. */
export interface WriteScoreOptions extends WarningOptions {
  /** The default goes by the extension. */
  format?: ScoreFormat;
}

const format = v.optional(FORMAT);
const [READ, WRITE] = [
  fields({ ...READ_OPTIONS.entries, format }),
  fields({ ...WARNING_OPTIONS.entries, format }),
];

/** Reads a score from a file. Of an ABC book it gives one tune. */
export async function readScore(path: string, options: ReadScoreOptions = {}): Promise<Score> {
  return (await read(path, options, false))[0]!;
}

/** Reads every tune of an ABC book. Any other file gives its one score. */
export function readScores(path: string, options: ReadScoreOptions = {}): Promise<Score[]> {
  return read(path, options, true);
}

async function read(path: string, options: ReadScoreOptions, wantsAll: boolean): Promise<Score[]> {
  const checked = parse(READ, options, 'readScore options');
  const bytes = await readBytes(parse(filePath, path, 'the file'));
  return scoresIn(bytes, {
    ...checked,
    name: nameOfFile(path),
    path: path === '-' ? undefined : path,
    wantsAll,
  });
}

/** Writes a score, whole or not at all. Gives the format, and all that `onWarning` was told. */
export async function writeScore(
  score: ScoreInput,
  path: string,
  options: WriteScoreOptions = {},
): Promise<{ format: ScoreFormat; warnings: string[] }> {
  const checked = parse(WRITE, options, 'writeScore options');
  const chosen = formatFor(parse(filePath, path, 'the file'), checked.format);
  const [content, warnings] = withProblems(
    quote(path),
    'line',
    checked,
    (problems) => [encodeScore(checkScore(score), chosen, problems), problems.warnings] as const,
  );
  await makeFile(path, (draft) => writeFile(draft, content));
  return { format: chosen, warnings };
}

export function formatFor(path: string, given?: ScoreFormat): ScoreFormat {
  const chosen = given ?? formatOfPath(path);
  if (chosen) return chosen;
  throw new GroovelogError(
    'unsupported',
    `the extension of ${quote(path)} names no score format; the formats are ${SCORE_FORMATS.join(', ')}`,
  );
}
