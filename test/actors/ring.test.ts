import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Ring } from '#src/actors/ring.js';

const TOTAL = 300_000;
const MODULE = new URL('../../dist/src/actors/ring.js', import.meta.url).href;

/** Writes the records [n, −n, n / 2] in bursts. A patient producer waits for room, and a hasty one drops. */
const PRODUCER = `
  const { workerData: { handle, isPatient, done } } = require('node:worker_threads');
  import(${JSON.stringify(MODULE)}).then(({ Ring }) => {
    const [ring, burst] = [new Ring(handle), new Float64Array(3 * 23)];
    for (let n = 0, count; n < ${TOTAL}; n += count) {
      while (isPatient && ring.room === 0) Atomics.wait(done, 0, 0, 0.05);
      count = Math.min(1 + (n % 23), ${TOTAL} - n, isPatient ? ring.room : Infinity);
      for (let i = 0; i < count; i++) burst.set([n + i, -n - i, (n + i) / 2], 3 * i);
      ring.write(burst, count);
    }
    Atomics.store(done, 0, 1);
  });`;

async function stress(isPatient) {
  const [ring, done] = [Ring.create('float64', 3, 50), new Int32Array(new SharedArrayBuffer(4))];
  // Both counters pass 2³¹ on the way.
  for (const counter of [0, 32]) new Int32Array(ring.handle.buffer)[counter] = 2 ** 31 - 40;
  const worker = new Worker(PRODUCER, {
    eval: true,
    execArgv: [],
    workerData: { handle: ring.handle, isPatient, done },
  });
  await once(worker, 'online');
  const records = new Float64Array(3 * 17);
  let [received, last, faults] = [0, -1, 0];
  for (const deadline = Date.now() + 60_000; Date.now() < deadline;) {
    const hasEnded = Atomics.load(done, 0);
    if (ring.length === 0 && hasEnded) break;
    if (ring.length === 0) Atomics.wait(done, 0, 0, 0.05);
    const count = ring.read(records, 1 + (received % 17));
    for (let i = 0; i < 3 * count; i += 3, received++) {
      if (!(
        records[i] > last &&
        records[i + 1] === -records[i] &&
        records[i + 2] === records[i] / 2
      ))
        faults++;
      last = records[i];
    }
  }
  await worker.terminate();
  return { received, dropped: ring.dropped, faults };
}

test('between two threads, every record arrives whole and in order', async () => {
  assert.equal(await stress(true), { received: TOTAL, dropped: 0, faults: 0 });
});

test('what a hasty producer loses is counted, and the rest arrives whole and in order', async () => {
  const { received, dropped, faults } = await stress(false);
  assert.equal([received + dropped, faults], [TOTAL, 0]);
});

test('a full ring keeps what it has, and an empty one gives nothing', () => {
  const [ring, target] = [Ring.create('float32', 2, 3), new Float32Array(12)];
  assert.equal([ring.capacity, ring.read(target, 6), ring.length], [4, 0, 0]);
  assert.is(ring.write(Float32Array.from(target.keys()), 6), 4);
  assert.equal([ring.dropped, ring.room, ring.read(target, 6)], [2, 0, 4]);
  assert.equal([...target.subarray(0, 8)], [0, 1, 2, 3, 4, 5, 6, 7]);
});

test.run();
