import {
  counted,
  describeExchange,
  type OutputOptions,
  report,
  warn,
  withProgress,
} from '../output.js';
import { reading } from '../project.js';

export function run(
  project: string,
  options: OutputOptions & { to: 'git' | 'pdje'; output: string },
): Promise<void> {
  const { output } = options;
  return reading(project, async (editor) => {
    if (options.to === 'git') {
      const result = await withProgress('Exporting', (job) => editor.exportGit(output, job));
      report(options, { output, ...result }, () => [
        `${output}: ${counted(result.commits, 'new commit')}`,
      ]);
    } else {
      const result = await editor.exportPdje(output);
      result.warnings.forEach(warn);
      report(options, { output, ...result }, () => [`${output}: ${describeExchange(result)}`]);
    }
  });
}
