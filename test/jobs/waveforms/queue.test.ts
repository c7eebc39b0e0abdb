import { copyFileSync, linkSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { generateWaveforms, WaveformWorker } from 'groovelog/audio';
import { Redis } from 'ioredis';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../../support/fails.ts';
import { contentOf, filesIn } from '../../support/folders.ts';
import { until } from '../../support/until.ts';
import { needing } from '../../support/needs.ts';
import { groovelog, startGroovelog } from '../../support/processes.ts';
import { wavFile } from '../../support/project.ts';
import { freePort, startRedis } from '../../support/redis.ts';
import { scratch } from '../../support/scratch.ts';

const withRedis = needing(test, 'redis');
const short = await wavFile(9000, (frame) => Math.sin(frame / 90), scratch('a.wav'));
const counts = ({ made, skipped, failed }) => [made, skipped, failed];

// A test that fails must not leave what it started to keep the file running.
const cleanups = [];
test.after.each(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

async function ownRedis(...args) {
  const redis = await startRedis(...args);
  cleanups.push(redis.stop);
  return redis;
}

async function ownWorker(options) {
  const worker = await WaveformWorker.start(options);
  cleanups.push(() => worker.close());
  return worker;
}

function ownCommand(...args) {
  const command = startGroovelog(...args);
  cleanups.push(() => command.child.kill('SIGKILL'));
  return command;
}

async function startWorker(url) {
  const worker = ownCommand('worker', '--queue', url, '--workers', 1);
  await until(() => worker.stderr.includes('ready'), 'a worker');
  return worker;
}

withRedis(
  'two workers, one killed in the middle of a file, make what a local run does',
  async () => {
    const [folder, local, shared] = [scratch(), scratch(), scratch()];
    const song = await wavFile(1_500_000, (frame, channel) =>
      Math.sin(frame / (9 + channel) + Math.sin(frame / 9000)),
    );
    for (let i = 0; i < 5; i++) linkSync(song, join(folder, `${i}.wav`));
    writeFileSync(join(folder, 'bad.mp3'), 'not music');
    const settings = ['--format', 'webp,png,dat', '--pcm-per-pixel', 32, '--color'];
    const redis = await ownRedis();
    const doomed = await startWorker(redis.url);
    const batch = ownCommand('waveform', folder, '-o', shared, '--queue', redis.url, ...settings);
    await until(() => readdirSync(join(shared, '.groovelog/drafts')).length > 0, 'a job to start');
    doomed.child.kill('SIGSTOP');
    assert.is(
      readdirSync(join(shared, '.groovelog/drafts')).length,
      1,
      'it is in the middle of a file',
    );
    const survivor = await startWorker(redis.url);
    doomed.child.kill('SIGKILL');
    const here = groovelog('waveform', folder, '-o', local, ...settings);

    assert.equal([await batch.ended, here.status], [1, 1]);
    assert.match(batch.stdout, '6 files: 5 made, 0 up to date, 1 failed');
    assert.match(batch.stderr, here.stderr);
    assert.equal(contentOf(shared), contentOf(local));
    assert.not(readdirSync(join(shared, '.groovelog')).includes('drafts'));
    survivor.child.kill('SIGTERM');
    assert.is(await survivor.ended, 0);
    assert.match(survivor.stdout, /\d files: [1-5] made/);
  },
);

withRedis('a passing failure is tried again, and a lasting one reported', async () => {
  const [redis, folder, output] = [await ownRedis(), scratch(), scratch()];
  const [late, gone] = [join(folder, 'late.wav'), join(folder, 'gone.wav')];
  for (const path of [late, gone]) copyFileSync(short, path);
  const batch = generateWaveforms(folder, output, { queue: redis.url, format: 'dat' });
  const probe = new Redis(redis.url);
  cleanups.push(() => probe.disconnect());
  await until(async () => (await probe.llen('bull:groovelog-waveforms:wait')) === 2, 'the jobs');
  for (const path of [late, gone]) rmSync(path);
  const onWarning = (message) =>
    /late\.wav.*tried again/.test(message) && copyFileSync(short, late);
  const worker = await ownWorker({ queue: redis.url, onWarning });

  const summary = await batch;
  assert.equal(
    [counts(summary), counts(await worker.close())],
    [
      [1, 0, 1],
      [1, 0, 1],
    ],
  );
  assert.match(summary.failures[0].error.message, /gone\.wav.*same path/);
  assert.equal(filesIn(output), ['late.wav.dat']);
  assert.equal(await probe.keys('bull:groovelog-waveforms:*-*-*'), [], 'no job is left behind');
  // With nothing to make, no worker is needed.
  assert.equal(
    counts(await generateWaveforms(folder, output, { queue: redis.url, format: 'dat' })),
    [0, 1, 0],
  );
});

withRedis('a file is given up at its third dead worker, and not before', async () => {
  const [redis, folder, output] = [await ownRedis(), scratch(), scratch()];
  for (const deaths of [2, 3]) copyFileSync(short, join(folder, `${deaths}.wav`));
  const batch = generateWaveforms(folder, output, { queue: redis.url, format: 'dat' });
  const probe = new Redis(redis.url);
  cleanups.push(() => probe.disconnect());
  const key = (name) => `bull:groovelog-waveforms:${name}`;
  await until(async () => (await probe.llen(key('wait'))) === 2, 'the jobs');
  // A dead worker leaves its job active, with no lock. `stc` counts the earlier times.
  for (let id; (id = await probe.rpoplpush(key('wait'), key('active')));) {
    const { source } = JSON.parse(await probe.hget(key(id), 'data'));
    await probe.hset(key(id), 'stc', parseInt(basename(source)) - 1);
  }
  await ownWorker({ queue: redis.url });

  const summary = await batch;
  assert.equal([counts(summary), filesIn(output)], [[1, 0, 1], ['2.wav.dat']]);
  assert.match(summary.failures[0].error.message, /3\.wav.*stalled/);
});

withRedis('a batch says that it has no worker, and outlasts a restart of Redis', async () => {
  const [redis, output, warnings] = [await ownRedis(), scratch(), []];
  const batch = generateWaveforms(short, output, {
    queue: redis.url,
    onWarning: (w) => warnings.push(w),
  });
  await until(() => warnings.length > 0, 'a warning');
  assert.match(warnings[0], 'groovelog worker');
  await redis.stop();
  const again = await ownRedis(redis.port);
  const worker = await ownWorker({ queue: redis.url });
  assert.equal(counts(await batch), [1, 0, 0]);
  await again.stop();
  assert.equal(counts(await worker.close()), [1, 0, 0]);
});

withRedis('a wrong password is refused, and not repeated', async () => {
  const redis = await ownRedis(undefined, '--requirepass', 'right');
  const queue = redis.url.replace('//', '//:mistaken@');
  await fails(WaveformWorker.start({ queue }), 'io_error', /^(?!.*mistaken).*WRONGPASS/);
});

test('a queue that is not there fails at once, in one line', async () => {
  const queue = `redis://127.0.0.1:${await freePort()}`;
  const { status, stderr } = groovelog('waveform', short, '-o', scratch(), '--queue', queue);
  assert.is(status, 1);
  assert.match(stderr, /^groovelog: cannot reach the queue at .*ECONNREFUSED.*\n$/);
});

test.run();
