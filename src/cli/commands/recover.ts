import { recoverProject } from '../../editor/recover.js';
import { nameRanges } from '../../events/lmdb/inspect.js';
import { counted, type OutputOptions, report, withProgress } from '../output.js';

export async function run(
  project: string,
  options: OutputOptions & { output: string },
): Promise<void> {
  const { output } = options;
  const result = await withProgress('Recovering', (job) => recoverProject(project, output, job));
  const { recovered, lost, isEndKnown } = result;
  report(options, { output, ...result }, () => [
    `Copied ${counted(recovered, 'event')} to ${output}`,
    ...lost.map((range) => `Lost ${nameRanges([range])}`),
    ...(isEndKnown ? [] : ["The log's length is lost too, so later events may be missing"]),
    ...(isEndKnown && lost.length === 0 ? ['Nothing was lost'] : []),
  ]);
}
