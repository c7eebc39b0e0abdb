import { verifyProject } from '../../editor/verify.js';
import { counted, type OutputOptions, report, warn, withProgress } from '../output.js';

export async function run(project: string, options: OutputOptions): Promise<void> {
  const result = await withProgress('Verifying', (job) => verifyProject(project, job));
  report(options, result, () =>
    result.ok ? [`${counted(result.events, 'event')}, all intact`] : result.problems,
  );
  if (result.ok) return;
  warn('the log is damaged; `groovelog recover` copies what is intact to a new project');
  process.exitCode = 1;
}
