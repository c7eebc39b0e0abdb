import { stat } from 'node:fs/promises';
import type { WavBits } from '../../audio/wav-writer.js';
import { clockTime } from '../../audio/picture/time-axis.js';
import { GroovelogError, quote } from '../../errors.js';
import { warmPool, workersFor } from '../../jobs/pool.js';
import type { Track } from '../../mix/track.js';
import { SAMPLE_RATE } from '../../time/units.js';
import { describeLevels, type OutputOptions, report, warn, withProgress } from '../output.js';
import { type SynthFlags, synthOptionsOf } from '../synth.js';

export async function run(
  project: string,
  options: OutputOptions &
    SynthFlags & {
      output: string;
      bits: string;
      track?: string;
      library?: string;
      from?: number;
      to?: number;
      workers?: number;
    },
) {
  const { output, from, to, workers: workerThreadCount } = options;
  const bits = Number(options.bits) as WavBits;
  if (options.track === undefined && (await stat(project).catch(() => undefined))?.isFile()) {
    const message = `${quote(project)} is a file, not a project; for a library, give --track <title>`;
    throw new GroovelogError('invalid_argument', message);
  }
  // Most mixes have two decks, whose threads can start while the rest of the program loads.
  warmPool('renderStem', Math.min(2, workersFor(workerThreadCount)));
  await import('../../actors/job-pool.js');
  const [{ reading }, { mixdownToFile }] = await Promise.all([
    import('../project.js'),
    import('../../jobs/mixdown.js'),
  ]);
  const synth = await synthOptionsOf(options);
  const mix = (track: Track) =>
    withProgress('Mixing', (job) =>
      mixdownToFile(track, output, {
        ...job,
        ...synth,
        bits,
        from,
        to,
        workerThreadCount,
        onWarning: warn,
      }),
    );
  const made =
    options.track === undefined
      ? await reading(
          project,
          async (editor) => mix(await editor.render(undefined, { onWarning: warn })),
          options.library,
        )
      : await (
          await import('../library.js')
        ).withEngine(project, { readOnly: true }, async ({ library }) =>
          mix(await library.getTrack(options.track!)),
        );
  report(options, { output, ...made }, () => [
    `${output}: ${clockTime(made.frames / SAMPLE_RATE)}, ${bits}-bit, ${describeLevels(made)}`,
  ]);
}
