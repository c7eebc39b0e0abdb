import { printable } from '../../../errors.js';
import type { AddResult } from '../../../library/add-files.js';
import { describeMusic, withEngine } from '../../library.js';
import { counted, type OutputOptions, print, report, warn, withProgress } from '../../output.js';

export async function run(
  library: string,
  inputs: string[],
  options: OutputOptions & { workers?: number },
): Promise<void> {
  const results: object[] = [];
  const onResult = ({ error, ...result }: AddResult) => {
    for (const message of error ? [error.message] : result.warnings) warn(message);
    if (options.json)
      results.push({ ...result, error: error && { code: error.code, message: error.message } });
    else if (result.status === 'added') print(`${printable(describeMusic(result.music!))}\n`);
  };
  const { added, skipped, failed } = await withEngine(library, {}, (engine) =>
    withProgress(
      'Adding',
      (job) => engine.library.add(inputs, { ...job, onResult, workerThreadCount: options.workers }),
      'files',
    ),
  );
  report(options, { results, added, skipped, failed }, () => [
    `${counted(added + skipped + failed, 'file')}: ${added} added, ${skipped} there already, ${failed} failed`,
  ]);
  if (failed > 0) process.exitCode = 1;
}
