// Opens a folder of MIDI files with and without its cache, reads it through, and unpacks it.
import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { extractArchive, ScoreDataset } from 'groovelog/score';
import { openmsxFiles } from '../test/support/scores.ts';
import { scratch } from '../test/support/scratch.ts';

const COPIES = 10;
const folder = scratch();
for (const path of openmsxFiles())
  for (let i = 0; i < COPIES; i++) copyFileSync(path, join(folder, `${i}-${basename(path)}`));
const count = COPIES * openmsxFiles().length;
const archive = scratch('scores.tar.gz');
execFileSync('tar', ['-czf', archive, '-C', folder, '.']);

async function measure(label, work) {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  console.log(`${label}: ${((user + system) / 1000 / count).toFixed(2)} ms of CPU a file`);
  return result;
}

await measure(`First open of ${count} files`, () => ScoreDataset.open(folder));
const dataset = await measure('Open from the cache', () => ScoreDataset.open(folder));
await measure('Iteration', async () => {
  for await (const _ of dataset);
});
await measure('Extraction of a tar.gz', () => extractArchive(archive, scratch()));
