import { basename } from 'node:path';
import type { ChartOptions, ChartReport } from '../../editor/chart/options.js';
import { importInto } from '../../editor/import-into.js';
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
  options: OutputOptions & AuthorOptions & Pick<ChartOptions, 'encoding' | 'difficulty' | 'audio'>,
) {
  const { encoding, difficulty, audio } = options;
  const given = { author: authorIn(options), encoding, difficulty, audio };
  const result = await withProgress('Importing', ({ signal }) =>
    importInto(project, source, { ...given, onWarning: warn, signal }),
  );
  report(options, result, () => {
    if (result.format === 'events') return [`Imported ${counted(result.events, 'event')}`];
    return result.format === 'pdje' ? [`Imported ${describeExchange(result)}`] : describe(result);
  });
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
