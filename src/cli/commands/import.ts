import { importInto } from '../../editor/import-into.js';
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
  options: OutputOptions & AuthorOptions & { encoding?: string },
) {
  const { encoding } = options;
  const result = await withProgress('Importing', ({ signal }) =>
    importInto(project, source, { author: authorIn(options), encoding, onWarning: warn, signal }),
  );
  report(options, result, () => [
    `Imported ${result.format === 'pdje' ? describeExchange(result) : counted(result.events, 'event')}`,
  ]);
}
