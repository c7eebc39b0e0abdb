import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { now } from 'groovelog/input';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Pace } from '#src/player/outputs/pace.js';
import { StreamTime } from '#src/player/stream-time.js';
import { fails } from '../support/fails.ts';
import { below, near, RATE, tonesFile, trackOf } from '../support/mixing.ts';
import { withPlayer } from '../support/playing.ts';
import { seeded } from '../support/random.ts';

const track = trackOf(await tonesFile(1, [440]), [], { beats: 120 });
/** A second of queue, so that a busy machine causes no underrun. */
const STEADY = { track, output: 'null', bufferFrames: 4800, bufferCount: 10 };

/** Reads until the flag is raised, and counts readings that are less than one which any thread has had. */
const READER = `
  const { parentPort, workerData: { handle, shared, url } } = require('node:worker_threads');
  import(url).then(({ Clock }) => {
    const clock = new Clock(handle);
    const seen = new Set();
    let backward = 0;
    parentPort.postMessage('ready');
    while (!Atomics.load(shared, 0)) {
      const before = Atomics.load(shared, 1);
      const { frames } = clock;
      if (frames < before) backward++;
      if (frames > before) Atomics.compareExchange(shared, 1, before, frames);
      seen.add(frames % 4800);
    }
    parentPort.postMessage({ backward, places: seen.size });
  });`;

test('other threads read it between blocks, and never see it go back through pauses or latency', async () => {
  await withPlayer({ ...STEADY, bufferCount: 2 }, async (player) => {
    const shared = new Int32Array(new SharedArrayBuffer(8));
    const url = new URL('../../dist/src/player/clock.js', import.meta.url).href;
    const workerData = { handle: player.clock.handle, shared, url };
    const readers = [0, 1].map(() => new Worker(READER, { eval: true, workerData, execArgv: [] }));
    await Promise.all(readers.map((reader) => once(reader, 'message')));
    for (const latency of [80_000, -30_000]) {
      await player.play();
      player.clock.latency = latency;
      await sleep(100);
      await player.pause();
    }
    const reports = Promise.all(readers.map((reader) => once(reader, 'message')));
    Atomics.store(shared, 0, 1);
    for (const [{ backward, places }] of await reports) {
      assert.is(backward, 0);
      assert.ok(places > 100, `only ${places} places within a block were seen`);
    }
  });
});

test('it runs in real time while its owner is blocked, and stands still in a pause', async () => {
  await withPlayer(STEADY, async (player) => {
    const { clock } = player;
    await player.play();
    const start = now();
    const origin = clock.timeAt(start);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1300);
    const [before, time, after] = [now(), clock.time, now()];
    assert.ok(time >= origin + before - start - 50 && time <= origin + after - start + 50);
    assert.is(player.stats().underruns, 0);
    clock.latency = 25_000;
    near(clock.timeAt(after), origin + after - start - 25_000, 2, 'the time with a latency');
    await player.pause();
    const { frames } = clock;
    await sleep(150);
    assert.equal([clock.frames, clock.isRunning], [frames, false]);
    near(clock.timeAt(start + 500_000), origin + 475_000, 2, 'a time before the pause');
    await fails(() => (clock.latency = 2e6), 'invalid_argument', /latency must be/);
  });
});

test('a seek that comes with a pause lands on its frame, and one while playing plays on', async () => {
  await withPlayer({ track, output: 'null' }, async (player) => {
    await player.play();
    await Promise.all([player.pause(), player.seek(12_345)]);
    assert.is(player.clock.frames, 12_345);
    await player.play();
    await player.seek(player.frames - 4800);
    assert.ok(player.clock.frames >= player.frames - 4800);
    await player.ended();
    assert.equal([player.clock.frames, player.state], [player.frames, 'ended']);
  });
});

test('it passes 2³² frames', () => {
  const time = new StreamTime();
  for (let written = 0; written < 2 ** 34; written += 2 ** 30 + 7) {
    time.publish(-Infinity, written);
    assert.is(time.heard(), written);
  }
});

test("a device's pace is found through bursts, late reports, a fast crystal and a gap", () => {
  const random = seeded(1);
  const pace = new Pace();
  for (let frame = 0, last = 0; frame < 60 * RATE; frame += 480) {
    const gap = frame >= 30 * RATE ? 300_000 : 0;
    const truth = 5e6 + gap + (frame / RATE) * 1e6 * 0.9995;
    const burst = (2 - ((frame / 480) % 3)) * 10_000;
    last = Math.max(last, truth + burst + (random() < 0.05 ? 30_000 : 500) * random());
    if (frame === 30 * RATE) pace.forget();
    pace.report(frame, last);
    const error = Math.abs(pace.origin + (frame / RATE) * 1e6 - truth);
    if (frame % (30 * RATE) > RATE) below(error, 1000, `the error at ${frame}`);
  }
});

test.run();
