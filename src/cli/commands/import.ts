import { basename } from 'node:path';
import type { ChartReport } from '../../editor/chart/options.js';
import { importInto, type ImportIntoOptions } from '../../editor/import-into.js';
import type { ScoreReport } from '../../editor/score/exchange.js';
import { quote } from '../../errors.js';
import {
  counted,
  describeExchange,
  type OutputOptions,
  report,
  warn,
  withProgress,
} from '../output.js';
import { authorIn, type AuthorOptions } from '../project.js';

export async function run(
  project: string,
  source: string,
  options: OutputOptions & AuthorOptions & Omit<ImportIntoOptions, 'author'>,
) {
  const { json: _, ...flags } = options;
  const given = { ...flags, author: authorIn(options) };
  const result = await withProgress('Importing', ({ signal }) =>
    importInto(project, source, { ...given, onWarning: warn, signal }),
  );
  report(options, result, () => {
    if (result.format === 'events') return [`Imported ${counted(result.events, 'event')}`];
    if (result.format === 'score') return [describeScore(result)];
    return result.format === 'pdje' ? [`Imported ${describeExchange(result)}`] : describe(result);
  });
}

function describeScore({ notes, tracks, rows, changed }: ScoreReport): string {
  const content = `${counted(notes, 'note')} in ${counted(tracks, 'track')}`;
  if (!changed) return `The project already has these ${content}`;
  return `Imported ${content}: ${counted(rows.added, 'row')} added, ${rows.updated} updated, ${rows.removed} removed`;
}

function* describe(chart: ChartReport): Generator<string> {
  const { title, artist, difficulty, notes, rails, bpm, tempoChanges, offset, audio } = chart;
  const verb = chart.changed ? 'Imported' : 'The project already has';
  yield `${verb} ${quote(title)}${artist && ` by ${artist}`}, ${difficulty}`;
  const timing = `${+bpm.toFixed(3)} BPM, ${counted(tempoChanges, 'tempo change')}, offset ${+offset.toFixed(4)} s`;
  yield `${counted(notes, 'note')} on ${counted(rails, 'rail')}; ${timing}`;
  if (audio.length > 0) yield `Audio: ${audio.map((path) => basename(path)).join(', ')}`;
  const others = chart.difficulties.filter((name) => name !== difficulty);
  if (others.length > 0)
    yield `Also in the file, for --difficulty: ${others.map(quote).join(', ')}`;
}
