// Each job at its usual size and at ten times that, each in a new process.
// Run directly, it takes words that pick jobs, and a number that multiplies their sizes.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { scratch } from '../test/support/scratch.ts';
import { figure, heading, line } from './measure.ts';

const FILES = ['project-jobs.js', 'audio-jobs.js', 'score-jobs.js', 'live-jobs.js'];
const TRIAL = fileURLToPath(new URL('scaling/trial.js', import.meta.url));
const START_UP_SIZE = 4;
/** Ten, with room for a sort and for noise. */
const MOST_GROWTH = 13;
/** A smaller rise is hidden by when the collector happens to run, so it counts as this much. */
const LEAST_MEGABYTES = 16;

const args = process.argv.slice(2);
const scale = Number(args.find(Number) ?? 1);
const words = args.filter((arg) => !Number(arg));

async function trial(file, name, { prepare }, size) {
  const runs = [START_UP_SIZE, size].map((each) => [each, scratch()]);
  for (const run of runs) await prepare?.(...run);
  const command = [TRIAL, file, name, ...runs.flat().map(String)];
  const usage = JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' }));
  for (const [, folder] of runs) rmSync(folder, { recursive: true });
  return usage;
}

const growth = (from, to, ratio, unit) =>
  `${figure(ratio, '×').padEnd(7)}${`${Math.round(from)} → ${Math.round(to)} ${unit}`.padEnd(18)}`;

heading(`Ten times the size: CPU time and peak memory beyond start-up, at most ${MOST_GROWTH}×`);
for (const file of FILES) {
  const { jobs } = await import(`./scaling/${file}`);
  for (const [name, job] of Object.entries(jobs)) {
    if (words.length > 0 && !words.some((word) => name.includes(word))) continue;
    const size = scale * job.size;
    const small = await trial(file, name, job, size);
    const large = await trial(file, name, job, 10 * size);
    const cpu = large.ms / small.ms;
    const memory =
      Math.max(large.megabytes, LEAST_MEGABYTES) / Math.max(small.megabytes, LEAST_MEGABYTES);
    line(
      `${name}, ${figure(size)} ${job.unit}`,
      growth(small.ms, large.ms, cpu, 'ms') +
        growth(small.megabytes, large.megabytes, memory, 'MB') +
        (Math.max(cpu, memory) <= MOST_GROWTH ? 'met' : 'MISSED'),
    );
  }
}
