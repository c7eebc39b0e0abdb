import { GroovelogError, quote } from '../errors.js';
import type { Author } from '../events/events.js';
import { fileError } from '../files/file-error.js';
import { filePath, parse } from '../validate.js';
import { author as authorSchema } from './author.js';
import { importChart } from './chart/import.js';
import type { ImportChartOptions, ChartReport } from './chart/options.js';
import { filling } from './filling.js';
import { importPdje } from './pdje/import.js';
import type { PdjeReport } from './pdje/layout.js';
import { importEvents } from './replay.js';
import { importScore, type ImportScoreOptions, type ScoreReport } from './score/exchange.js';
import { kindOf } from './source-kind.js';

export type Imported =
  | { format: 'events'; events: number }
  | ({ format: 'pdje' } & PdjeReport)
  | ({ format: 'score' } & ScoreReport)
  | ChartReport;

export interface ImportIntoOptions
  extends ImportChartOptions, Pick<ImportScoreOptions, 'tune' | 'pairing' | 'message'> {
  author?: Partial<Author>;
  /** Settles what a MIDI file, or a score that comes through a pipe, is. */
  as?: 'chart' | 'score';
}

/** Imports a chart, a score, a PDJE folder or a file of events into a project that is made if need be. */
export async function importInto(
  project: string,
  source: string,
  given: ImportIntoOptions,
): Promise<Imported> {
  const { author, as, difficulty, audio, tune, pairing, message, ...options } = given;
  parse(filePath, project, 'the project');
  const isForChart = (difficulty ?? audio) !== undefined;
  const kind =
    as ??
    (await kindOf(source, isForChart).catch((error: unknown) => {
      throw fileError(error, 'read', source);
    }));
  const refuse = (flags: string, what: string) =>
    new GroovelogError(
      'invalid_argument',
      `${flags} are for a ${what}'s file, and ${quote(source)} is none`,
    );
  if (kind !== 'chart' && isForChart) throw refuse('--difficulty and --audio', 'chart');
  if (kind !== 'score' && (tune ?? pairing ?? message) !== undefined)
    throw refuse('--tune, --pairing and --message', 'score');
  return filling(
    project,
    parse(authorSchema, author, 'the author'),
    async (actor): Promise<Imported> => {
      if (kind === 'chart') return importChart(actor, source, { ...options, difficulty, audio });
      if (kind === 'score')
        return {
          format: 'score',
          ...(await importScore(actor, source, { ...options, tune, pairing, message })),
        };
      return kind === 'pdje'
        ? { format: 'pdje', ...(await importPdje(actor, source, options)) }
        : { format: 'events', events: await importEvents(actor, source, options) };
    },
  );
}
