// Runs each benchmark in a process of its own. `npm run bench -- tiles` runs those named.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { backend } from '#src/audio/kernels.js';

/** It takes half an hour, and so runs only when it is named. */
const LEAKS = 'leaks.bench.ts';

const here = fileURLToPath(new URL('.', import.meta.url));
const words = process.argv.slice(2);
const files = readdirSync(here)
  .filter((name) => name.endsWith('.bench.ts'))
  .filter((name) =>
    words.length === 0 ? name !== LEAKS : words.some((word) => name.includes(word)),
  )
  .sort();

const { name, detail } = backend();
console.log(`Node ${process.version}, ${availableParallelism()} × ${cpus()[0]?.model}`);
console.log(`Kernels: ${name} (${detail})`);
for (const file of files) {
  const args = ['--expose-gc', '--import', 'tsx', here + file];
  if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
