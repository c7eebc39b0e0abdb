// Two faults of Node's at the end of a thread: a file that is being opened stays open, and Node 20 can abort.
import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { cachedDataVersionTag } from 'node:v8';
import { runCode } from 'groovelog/live';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { safeEnd } from '#src/actors/thread-end.js';
import { ROOT } from '../support/processes.ts';
import { scratch } from '../support/scratch.ts';
import { until } from '../support/until.ts';

test("a language's thread is not ended while it loads", async () => {
  const folder = (process.env.SLOW_LANGUAGE = scratch());
  await import(new URL('slow-language.js', import.meta.url).href);
  const controller = new AbortController();
  const running = runCode('', 'slow', { signal: controller.signal }).catch((reason) => reason);
  await until(() => existsSync(`${folder}/loading`));
  controller.abort('enough');
  writeFileSync(`${folder}/aborted`, '');
  assert.is(await running, 'enough');
  assert.ok(existsSync(`${folder}/loaded`));
});

/** V8 is long at optimizing this, and allocates near the end. */
const OPTIMIZING = `
  globalThis.point = { x: 0.5 };
  const f = (0, eval)('(n) => {' + 'n = (n * 3 + 1) % 1001;'.repeat(3000) + 'return n + point.x }');
  %PrepareFunctionForOptimization(f); f(1); f(2);
  %OptimizeFunctionOnNextCall(f, 'concurrent'); f(3);
  import('node:worker_threads').then(({ parentPort }) => parentPort.postMessage(0));
  setInterval(() => {}, 1e6);`;
/** With these, every heap is near enough to its limit for V8 to ask for a collection. */
const NEAR_LIMIT = [
  '--min-semi-space-size=32',
  '--max-semi-space-size=32',
  '--initial-old-space-size=24',
];

for (const [when, ending] of [
  ['by a call', 'await end()'],
  ['by process.exit', 'process.exit()'],
]) {
  test(`a thread that is ended ${when} while V8 optimizes for it does not abort the process`, () => {
    const source = `
      import { once } from 'node:events';
      import { Worker } from 'node:worker_threads';
      import { safeEnd } from '#src/actors/thread-end.js';
      await Promise.all([1, 2, 3].map(async () => {
        const worker = new Worker(process.argv[1], { eval: true, execArgv: [] });
        const end = safeEnd(() => worker.terminate());
        await once(worker, 'message');
        ${ending};
      }));`;
    const args = [
      '--allow-natives-syntax',
      ...NEAR_LIMIT,
      '--input-type=module',
      '-e',
      source,
      OPTIMIZING,
    ];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
    assert.equal([status, stderr], [0, '']);
  });
}

test("V8's flags are as they were once the threads have ended", async () => {
  const before = cachedDataVersionTag();
  const ends = [async () => {}, () => Promise.reject(new Error('stuck'))].map(safeEnd);
  await Promise.allSettled(ends.map((end) => end()));
  assert.is(cachedDataVersionTag(), before);
});

test.run();
