// One cycle of each kind, with exact counts. Memory needs hundreds, and is in bench/leaks.bench.ts.
import { readdirSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { encoded } from '../support/audio.ts';
import { isAlive } from '../support/input.ts';
import { needing } from '../support/needs.ts';
import { runProgram } from '../support/processes.ts';
import { scratch } from '../support/scratch.ts';
import { until } from '../support/until.ts';
import { growing } from './growth.ts';
import { KINDS } from './kinds/index.ts';
import { launch } from './launch.ts';

const onLinux = needing(test, 'linux');

/** Compiled if this file is, and under tsx if not. */
const self = process.argv[1];
const PROGRAM = [...process.execArgv, join(dirname(self), `cycles${extname(self)}`)];

/** The kinds that can run here. The others are reported as skipped. */
const names = [];
for (const [name, { needs = [] }] of Object.entries(KINDS)) {
  needing(() => names.push(name), 'linux', ...needs)(name);
}

async function endsInSilence(settings) {
  const { status, noise, results } = await launch(PROGRAM, settings);
  assert.equal([status, noise], [0, '']);
  assert.equal(
    results.map(({ name }) => name),
    settings.names,
  );
  return results;
}

test('each exported class that can be closed is a kind', async () => {
  const entries = ['', '/audio', '/input', '/live', '/score', '/store'];
  const modules = await Promise.all(entries.map((entry) => import(`groovelog${entry}`)));
  const closable = modules
    .flatMap(Object.entries)
    .filter(([, { prototype }]) => prototype?.close ?? prototype?.unload)
    .map(([name]) => name);
  const covered = Object.keys(KINDS).map((name) => name.split(',')[0]);
  assert.ok(closable.includes('Editor'));
  // `Store` is abstract.
  assert.equal(
    closable.filter((name) => name !== 'Store' && !covered.includes(name)),
    [],
  );
});

onLinux(
  'each kind gives back all that it took, is collected, and can be closed twice',
  async () => {
    const results = await endsInSilence({ names });
    assert.equal(
      results.flatMap(({ name, faults }) => faults.map((fault) => `${name}: ${fault}`)),
      [],
    );
  },
);

onLinux('a program that closes nothing ends by itself, unless it serves, plays or listens', () =>
  endsInSilence({
    names: names.filter((name) => !KINDS[name].staysAlive && !KINDS[name].isCall),
    leavesOpen: true,
  }),
);

onLinux('the census finds a planted leak of each sort', async () => {
  const expected = {
    'planted descriptor': /^descriptors \+2: \S+junk$/,
    'planted file': /^files \+2: left-/,
    'planted listener': /^listeners \+2: exit$/,
    'planted abort listener': /^listeners \+2: abort$/,
    'planted object': /^objects \+2/,
    'planted child': /^children \+2/,
    'planted thread': /^threads \+2/,
    'planted timer': /^$/,
  };
  const { status, noise, results } = await launch(PROGRAM, {
    names: Object.keys(expected),
    cycles: 2,
    patienceMs: 1,
  });
  assert.is(results.length, Object.keys(expected).length, noise);
  for (const { name, faults } of results) assert.match(faults.join(), expected[name]);
  assert.match(noise, /^kept alive by .*Timeout/);
  assert.is(status, 1);
});

onLinux('memory that is kept in each cycle counts as growth, and garbage does not', async () => {
  const names = ['planted garbage', 'planted buffer', 'planted heap', 'planted native memory'];
  const results = await endsInSilence({ names, cycles: 10, weighs: true });
  const [garbage, buffer, heap, native] = results.map(({ readings }) => growing(readings));
  assert.not.ok(garbage.includes('external'));
  assert.ok(buffer.includes('external'));
  assert.ok(heap.includes('heap'));
  assert.ok(native.includes('rss'));
});

test('warm-up and one step of an allocator are not growth, but a steady rise under them is', () => {
  const readings = (rise) =>
    Array.from({ length: 20 }, (_, i) => ({
      cycle: 10 * i,
      mappings: 0,
      heap: 0,
      external: 0,
      rss: 2 ** 20 * (50 * Math.min(i, 8) + (i > 17 ? 64 : 0) + rise * i),
    }));
  assert.equal([growing(readings(0)), growing(readings(2))], [[], ['rss']]);
});

needing(
  test,
  'linux',
  'ffmpeg',
)('a program that ends in mid-stream leaves no ffmpeg or file', async () => {
  const TMPDIR = scratch();
  const { status, stdout, stderr } = runProgram(
    `import { readFileSync } from 'node:fs';
     import { streamAudio } from 'groovelog/audio';
     globalThis.stream = streamAudio(readFileSync(process.argv[1]));
     await stream.next();
     console.log(readFileSync('/proc/self/task/' + process.pid + '/children', 'utf8'));`,
    [encoded('long.m4a', '', { frames: 200_000 })],
    { TMPDIR },
  );
  assert.equal([status, stderr, readdirSync(TMPDIR)], [0, '', []]);
  assert.match(stdout, /^\d+\s+$/);
  await until(() => !isAlive(parseInt(stdout)));
});

test.run();
