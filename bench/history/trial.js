// What the trials share. Each runs in a new process, so it starts cold and its memory is its own.
import { createHash } from 'node:crypto';
import { peakMegabytes } from '../peak-memory.js';

export const EDITS = 100_000;

export const rowAt = (index) => ({ type: 'tap', at: index / 4, rail: index % 4 });

/** The same for equal rows, whichever library they come from. */
export function digest(rows) {
  const lines = rows.map(({ type, at, rail }) => `${type} ${at} ${rail}`).sort();
  return `${rows.length} ${createHash('sha1').update(lines.join()).digest('hex')}`;
}

/** Times `work`, and gives what it took, with the rows that `rowsOf` finds in its result. */
export async function timed(work, rowsOf = (rows) => rows) {
  const start = performance.now();
  const result = await work();
  const ms = performance.now() - start;
  const megabytes = peakMegabytes();
  return { ms, megabytes, rows: digest(rowsOf(result)) };
}

/** Runs the trial that the command line names, on the path that it gives. */
export async function runTrial(trials) {
  const [name, path] = process.argv.slice(2);
  console.log(JSON.stringify(await trials[name](path)));
}
