import { counted, type OutputOptions, report } from '../output.js';
import { reading } from '../project.js';

export async function run(
  project: string,
  options: OutputOptions & { library?: string },
): Promise<void> {
  const problems = await reading(project, (editor) => editor.lint(), options.library);
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  report(options, problems, () => [
    ...problems.map(({ severity, rule, message }) => `${severity}: ${message} [${rule}]`),
    `${counted(errors, 'error')}, ${counted(problems.length - errors, 'warning')}`,
  ]);
  if (errors > 0) process.exitCode = 1;
}
