import { addressOf } from '../../jobs/waveforms/queue/url.js';
import { WaveformWorker } from '../../jobs/waveforms/queue/worker.js';
import { type OutputOptions, warn } from '../output.js';
import { WaveformReport } from '../waveform-report.js';

/** The first Ctrl-C lets it finish the files that it has begun; a second one kills. */
export async function run(
  options: OutputOptions & { queue: string; workers?: number },
): Promise<void> {
  const { queue, workers: workerThreadCount } = options;
  const printer = new WaveformReport(options);
  const worker = await WaveformWorker.start({
    queue,
    workerThreadCount,
    onResult: printer.add,
    onWarning: warn,
  });
  await new Promise<void>((resolve) => {
    const stop = () => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
    warn(`ready for files from ${addressOf(queue)}`);
  });
  printer.end(await worker.close());
}
