// The program that the test and the bench run. It prints one line of JSON for each kind, and must then end by itself.
// Its argument is JSON too: `names`, the settings of a trial, and `leavesOpen` to open each kind once and close nothing.
import { readFileSync } from 'node:fs';
import { KINDS } from './kinds/index.ts';
import { PLANTED } from './planted.ts';
import { prepare, startRuntime, trial } from './trial.ts';

const { names, leavesOpen, cycles = 1, patienceMs = 30_000, weighs } = JSON.parse(process.argv[2]);

/** Of this process and of its children that have ended. /proc counts in hundredths. */
function cpuSeconds() {
  const times = readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1).split(' ').slice(11, 15);
  return times.reduce((sum, ticks) => sum + Number(ticks), 0) / 100;
}

await startRuntime();
globalThis.leftOpen = [];
for (const name of names) {
  const kind = KINDS[name] ?? PLANTED[name];
  let result = { faults: [] };
  if (leavesOpen) globalThis.leftOpen.push(await (await prepare(kind)).open());
  else result = await trial(kind, { cycles, patienceMs, weighs });
  console.log(JSON.stringify({ name, ...result, cpuSeconds: cpuSeconds() }));
}

setTimeout(() => {
  console.log(`kept alive by ${process.getActiveResourcesInfo().join()}`);
  process.exit(1);
}, patienceMs).unref();
