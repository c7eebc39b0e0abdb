import { writeFile } from 'node:fs/promises';
import type { JobOptions } from '../actors/job-pool.js';
import { quote } from '../errors.js';
import { makeFile } from '../files/whole.js';
import { encodePicture } from '../jobs/images.js';
import { runJob } from '../jobs/pool.js';
import { type ColorStop, overviewOutput } from '../jobs/waveforms/outputs.js';
import { SETTINGS } from '../jobs/waveforms/settings.js';
import { parse } from '../validate.js';

/** Draws an overview of the mix whose colour follows the deck that is playing. */
export async function drawMix(
  source: string,
  wave: readonly ColorStop[],
  path: string,
  options: JobOptions,
): Promise<void> {
  const settings = parse(SETTINGS, { height: 420, splitChannels: true }, 'the picture');
  const outputs = [{ output: { ...overviewOutput(settings), wave }, path }];
  const { pictures } = await runJob(
    'drawWaveforms',
    { source, outputs, destination: path },
    `drawing ${quote(source)}`,
    options,
  );
  const png = await encodePicture(pictures[0]!, 'png');
  await makeFile(path, (draft) => writeFile(draft, png));
}
