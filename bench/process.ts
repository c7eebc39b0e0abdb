import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { runs } from '../test/support/needs.ts';
import { scratch } from '../test/support/scratch.ts';

/** Node reads this file of certificates at every start, which is no part of what is measured. */
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
const usage = scratch('usage');

/** Ends a benchmark whose tools are missing. */
export function requireTools(): void {
  if (runs('ffmpeg', '-version') && runs('time', '--version')) return;
  console.log('  Skipped: it needs ffmpeg and GNU time.');
  process.exit(0);
}

/** Runs a command, and gives the whole process's wall time and CPU time in ms, and its peak memory. */
export function measureProcess(command, ...args) {
  const start = performance.now();
  const { status, stderr } = spawnSync(
    'time',
    ['-f', '%U %S %M', '-o', usage, command, ...args.map(String)],
    { env, encoding: 'utf8', stdio: ['ignore', 'ignore', 'pipe'] },
  );
  const wall = performance.now() - start;
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  const [user, system, kilobytes] = readFileSync(usage, 'utf8').split(' ').map(Number);
  return { wall, cpu: 1000 * (user + system), megabytes: kilobytes / 1024 };
}
