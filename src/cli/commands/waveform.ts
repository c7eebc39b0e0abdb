import type { Command } from 'commander';
import { GroovelogError, quote } from '../../errors.js';
import { checkBatchOptions, drawBatch } from '../../jobs/waveforms/batch.js';
import type { WaveformSettings } from '../../jobs/waveforms/settings.js';
import { type OutputOptions, warn, withProgress } from '../output.js';
import { asUsage, standardInput } from '../usage.js';
import { WaveformReport } from '../waveform-report.js';

interface Options extends OutputOptions, WaveformSettings {
  output: string;
  name: string;
  force?: boolean;
  workers?: number;
  queue?: string;
}

export async function run(paths: string[], options: Options, command: Command): Promise<void> {
  const { output, name, workers, json, ...settings } = options;
  asUsage(command, () => checkBatchOptions(settings));
  const inputs = [...new Set(paths)].map((path) =>
    path === '-' ? { name, stream: standardInput(command) } : path,
  );
  const printer = new WaveformReport({ json });
  const summary = await withProgress(
    'Drawing',
    (job) =>
      drawBatch(
        inputs,
        output,
        {
          ...settings,
          ...job,
          workerThreadCount: workers,
          onResult: printer.add,
          onWarning: warn,
        },
        { lendsThread: true },
      ),
    'files',
  );
  printer.end(summary);
  if (summary.failed > 0) process.exitCode = 1;
  if (summary.made + summary.skipped + summary.failed === 0) {
    throw new GroovelogError(
      'not_found',
      `there is no audio file in ${paths.map(quote).join(', ')}`,
    );
  }
}
