// Runs one job in this process: first at a trifling size, which is the start-up, and then measured.
import { peakMegabytes } from '../peak-memory.js';

const [file, name, ...runs] = process.argv.slice(2);
const { run } = (await import(`./${file}`)).jobs[name];

async function usageAfter(size, folder) {
  await run(Number(size), folder);
  const { user, system } = process.cpuUsage();
  return { ms: (user + system) / 1000, megabytes: peakMegabytes() };
}

const before = await usageAfter(runs[0], runs[1]);
const after = await usageAfter(runs[2], runs[3]);
console.log(
  JSON.stringify({ ms: after.ms - before.ms, megabytes: after.megabytes - before.megabytes }),
);
