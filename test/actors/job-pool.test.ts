import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { JobPool } from '#src/actors/job-pool.js';
import { fails } from '../support/fails.ts';

const pool = new JobPool(new URL('mortal-worker.js', import.meta.url), 2);
const counter = () => new Int32Array(new SharedArrayBuffer(4));
const run = (task, input, options) => pool.run(task, input, 'the job', options);
const reasonOf = (promise) =>
  promise.then(
    () => 'resolved',
    (reason) => reason,
  );

for (const how of ['exit', 'throw']) {
  test(`a job whose worker dies by ${how} is tried once more, and then fails`, async () => {
    const [once, always] = [counter(), counter()];
    assert.is(await run('die', { attempts: once, deaths: 1, how }), 'survived');
    const doomed = run('die', { attempts: always, deaths: 9, how });
    await fails(doomed, 'backend_error', /the job failed: its worker died twice/);
    assert.equal([once[0], always[0]], [2, 2]);
  });
}

test('deaths do not harm the jobs beside them, and the pool keeps its size', async () => {
  const jobs = [9, 0, 9, 1, 0, 9, 0].map((deaths) =>
    run('die', { attempts: counter(), deaths, how: 'exit' }),
  );
  const statuses = (await Promise.allSettled(jobs)).map(({ status }) => status === 'fulfilled');
  assert.equal(statuses, [false, true, false, true, true, false, true]);
  const meeting = { attempts: counter(), parties: 2 };
  assert.is(new Set(await Promise.all([run('meet', meeting), run('meet', meeting)])).size, 2);
});

test("a task's own error keeps its code, and is not retried", async () => {
  const attempts = counter();
  await fails(run('refuse', { attempts }), 'not_found', /no such file/);
  assert.is(attempts[0], 1);
});

test('progress rises to its total', async () => {
  const seen = [];
  await run('count', { total: 2e6 }, { onProgress: ({ done }) => seen.push(done) });
  assert.equal(
    seen,
    [...new Set(seen)].sort((a, b) => a - b),
  );
  assert.is(seen.at(-1), 2e6);
});

for (const task of ['count', 'hang']) {
  test(`a signal stops "${task}" with its reason`, async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort('enough') };
    assert.is(await reasonOf(run(task, { total: 2 ** 50 }, options)), 'enough');
  });
}

test('an onProgress that throws fails the job, not the host', async () => {
  const error = new Error('in the callback');
  const onProgress = () => {
    throw error;
  };
  assert.is(await reasonOf(run('count', { total: 2 ** 50 }, { onProgress })), error);
});

test('rest ends the threads, and the next job starts one', async () => {
  await pool.rest();
  assert.is(pool.threadCount, 0);
  await run('count', { total: 1 });
  assert.is(pool.threadCount, 1);
});

test.run();
