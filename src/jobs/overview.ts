import { writeFile } from 'node:fs/promises';
import sharp from 'sharp';
import type { JobOptions } from '../actors/job-pool.js';
import { quote } from '../errors.js';
import { makeFile } from '../files/whole.js';
import { runJob } from './pool.js';
import type { OverviewInput } from './tasks/draw-overview.js';

/** Draws a whole audio file as one PNG. */
export async function writeOverview(input: OverviewInput, path: string, options: JobOptions) {
  const svg = await runJob('drawOverview', input, `drawing ${quote(input.source)}`, options);
  const png = await sharp(Buffer.from(svg)).removeAlpha().png().toBuffer();
  await makeFile(path, (draft) => writeFile(draft, png));
}
