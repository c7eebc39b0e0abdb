import type { Command } from 'commander';
import {
  checkSpectrogramOptions,
  type SpectrogramOptions,
  writeSpectrogram,
} from '../../jobs/spectrogram.js';
import { type OutputOptions, report, warn, withProgress } from '../output.js';
import { asUsage, standardInput } from '../usage.js';

type Options = OutputOptions & SpectrogramOptions & { output: string };

export async function run(audio: string, options: Options, command: Command): Promise<void> {
  const { output, json, ...shape } = options;
  const { width, height } = asUsage(command, () => checkSpectrogramOptions(shape));
  const input = audio === '-' ? standardInput(command) : audio;
  await withProgress('Drawing', (job) =>
    writeSpectrogram(input, output, { ...shape, ...job, onWarning: warn }),
  );
  report({ json }, { output, width, height }, () => [`${output}: ${width}×${height}`]);
}
