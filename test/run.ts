// Runs each test file in a process of its own and ends with one line of totals.
// `npm test -- log wav` runs the files whose path contains one of the words.
import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { compile, compiled, withSourcePlaces } from './support/compile.ts';

/** A leaked timer or thread keeps a test process alive for ever; that is a failure too. */
const FILE_TIMEOUT_MS = 300_000;

/** The longest files start first, so that no core waits for one of them at the end. */
const LONGEST = /^(package|leaks|limits|docs|view|events\/crashes|cli\/(demo|repl)|live\/session)/;

const here = fileURLToPath(new URL('.', import.meta.url));
const words = process.argv.slice(2);
const files = readdirSync(here, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.test.ts'))
  .filter((name) => words.length === 0 || words.some((word) => name.includes(word)))
  .sort()
  .sort((a, b) => Number(LONGEST.test(b)) - Number(LONGEST.test(a)));
const totals = { passed: 0, failed: 0, skipped: 0 };

async function runFile(name) {
  const started = Date.now();
  const child = spawn(process.execPath, [compiled(name)], {
    // No test uses TLS, and reading extra certificates slows every start of Node.
    env: { ...process.env, NO_COLOR: '1', NODE_EXTRA_CA_CERTS: undefined },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: FILE_TIMEOUT_MS,
  });
  let output = '';
  child.stdout.on('data', (data) => (output += data));
  child.stderr.on('data', (data) => (output += data));
  const status = await new Promise((resolve) => child.on('close', resolve));

  const figure = (label) => Number(new RegExp(`^ +${label}: +(\\d+)`, 'm').exec(output)?.[1] ?? 0);
  const skips = output.match(/^SKIP .*/gm) ?? [];
  const passed = figure('Passed');
  // A file that crashed, hung or forgot `test.run()` reports no failed test, yet has failed.
  const broken = status !== 0 || passed + skips.length === 0;
  const failed = Math.max(figure('Total') - passed, broken ? 1 : 0);

  totals.passed += passed;
  totals.failed += failed;
  totals.skipped += skips.length;
  console.log(`${failed ? 'FAIL' : 'ok  '} ${name} (${passed}, ${Date.now() - started} ms)`);
  if (failed) console.log(withSourcePlaces(output).trim() || 'It ran no test.');
  else for (const skip of skips) console.log(`     ${skip}`);
}

await compile(files);
await Promise.all(
  // Many tests wait on a clock or a process, which leaves room for one more than there are cores.
  Array.from({ length: availableParallelism() + 1 }, async () => {
    while (files.length > 0) await runFile(files.shift());
  }),
);

const skipsForbidden = process.env.GROOVELOG_TEST_NO_SKIP === '1' && totals.skipped > 0;
if (skipsForbidden) console.log('No test may be skipped in this run.');
console.log(`${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`);
process.exitCode = totals.failed > 0 || totals.passed === 0 || skipsForbidden ? 1 : 0;
