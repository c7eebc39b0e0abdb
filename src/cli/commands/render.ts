import type { WavBits } from '../../audio/wav-writer.js';
import { clockTime } from '../../audio/picture/time-axis.js';
import { mixdownToFile } from '../../jobs/mixdown.js';
import { SAMPLE_RATE } from '../../time/units.js';
import { describeLevels, type OutputOptions, report, warn, withProgress } from '../output.js';
import { reading } from '../project.js';

export async function run(
  project: string,
  options: OutputOptions & {
    output: string;
    bits: string;
    from?: number;
    to?: number;
    workers?: number;
  },
) {
  const { output, from, to, workers: workerThreadCount } = options;
  const track = await reading(project, (editor) => editor.render(undefined, { onWarning: warn }));
  const bits = Number(options.bits) as WavBits;
  const made = await withProgress('Mixing', (job) =>
    mixdownToFile(track, output, { ...job, bits, from, to, workerThreadCount, onWarning: warn }),
  );
  report(options, { output, ...made }, () => [
    `${output}: ${clockTime(made.frames / SAMPLE_RATE)}, ${bits}-bit, ${describeLevels(made)}`,
  ]);
}
