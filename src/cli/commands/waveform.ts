import type { TileShape } from '../../jobs/tile-folder.js';
import { writeWaveformTiles } from '../../jobs/waveform-files.js';
import { counted, type OutputOptions, report, warn, withProgress } from '../output.js';

interface Options extends OutputOptions, Partial<TileShape> {
  output: string;
  workers?: number;
}

export async function run(files: string[], options: Options): Promise<void> {
  const { output, pcmPerPixel, width, height, workers: workerThreadCount } = options;
  const outcomes = await withProgress('Drawing', (job) =>
    writeWaveformTiles(files, output, { ...job, pcmPerPixel, width, height, workerThreadCount }),
  );
  const lines: string[] = [];
  const results = outcomes.map((outcome) => {
    if ('error' in outcome) {
      const { code, message } = outcome.error;
      warn(message);
      process.exitCode = 1;
      return { input: outcome.input, error: { code, message } };
    }
    const { tileCount, channelCount } = outcome.manifest;
    outcome.warnings.forEach(warn);
    lines.push(
      `${outcome.output}: ${counted(channelCount, 'channel')} of ${counted(tileCount, 'tile')}`,
    );
    return outcome;
  });
  report(options, results, () => lines);
}
