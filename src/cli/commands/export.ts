import type { ScoreFormat } from '../../score/formats/names.js';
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
  options: OutputOptions & { to: 'git' | 'pdje' | ScoreFormat; output: string },
): Promise<void> {
  const { output } = options;
  return reading(project, async (editor) => {
    if (options.to === 'git') {
      const result = await withProgress('Exporting', (job) => editor.exportGit(output, job));
      report(options, { output, ...result }, () => [
        `${output}: ${counted(result.commits, 'new commit')}`,
      ]);
    } else if (options.to === 'pdje') {
      const result = await editor.exportPdje(output);
      result.warnings.forEach(warn);
      report(options, { output, ...result }, () => [`${output}: ${describeExchange(result)}`]);
    } else {
      const [{ writeScore }, { reportScore }] = await Promise.all([
        import('../../score/files.js'),
        import('../score.js'),
      ]);
      const warnings: string[] = [];
      const onWarning = (message: string) => void warnings.push(message);
      const score = await editor.exportScore({ onWarning });
      await writeScore(score, output, { format: options.to, onWarning });
      warnings.forEach(warn);
      reportScore(options, score, { output, format: options.to, warnings });
    }
  });
}
