// Takes one kind through its cycles, and says what it has left behind.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { restPool } from '#src/jobs/pool.js';
import { scratch } from '../support/scratch.ts';
import { apartFromThreads, collect, holdings, memory, surplus } from './census.ts';
import { music } from './fixtures.ts';

const READINGS = 20;

/** Has Node take what it takes once and keeps: libuv's threads, a spare descriptor, and the pipes for signals. */
export async function startRuntime() {
  await music();
  await once(spawn('true'), 'close');
}

/** From here on, the library's temporary files go to a folder of their own. */
export async function prepare(kind) {
  const owned = [];
  process.env.TMPDIR = scratch();
  const open = await kind.prepare((parent) => (owned.unshift(parent), parent));
  return { open, owned };
}

/** Closes twice. It is a function of its own so that no variable of the caller's holds the object. */
async function cycle(kind, open) {
  const object = await open();
  if (kind.isCall) return [];
  await (kind.close ? kind.close(object) : object[Symbol.asyncDispose]());
  await (kind.close ? kind.close(object) : object.close());
  return [new WeakRef(object)];
}

/** The system lists a thread for a moment after its end, and the other end of a socket closes a turn later. */
async function lasting(findFaults, patienceMs) {
  for (const deadline = Date.now() + patienceMs; ; await sleep(20)) {
    const faults = await findFaults();
    if (faults.length === 0 || Date.now() > deadline) return faults;
  }
}

/** With `weighs`, it also reads memory at even steps. */
export async function trial(kind, { cycles, patienceMs, weighs }) {
  const { open, owned } = await prepare(kind);
  const held = () => holdings(owned.flatMap(({ emitter }) => emitter ?? []));
  await restPool();
  const before = held();

  const readings = [];
  let closed = [];
  for (let done = 1; done <= cycles; done++) {
    closed.push(...(await cycle(kind, open)));
    if (!weighs || done % Math.ceil(cycles / READINGS) !== 0) continue;
    // The second frees what the finalizers of the first let go.
    await collect();
    await collect();
    closed = closed.filter((ref) => ref.deref());
    readings.push({ cycle: done, ...memory() });
  }

  const faults = [];
  if (kind.usesPool) {
    // A thread's files are closed when it ends, so they are counted before the pool's ten idle seconds are up.
    faults.push(
      ...(await lasting(
        () => surplus(before, apartFromThreads(held())),
        Math.min(patienceMs, 8000),
      )),
    );
    await restPool();
  }
  faults.push(...(await lasting(() => surplus(before, held()), patienceMs)));
  async function uncollected() {
    if (closed.length > 0) await collect();
    const count = closed.filter((ref) => ref.deref()).length;
    return count > 0 ? [`objects +${count}: held after closing`] : [];
  }
  faults.push(...(await lasting(uncollected, patienceMs)));

  for (const parent of owned) await parent.close();
  return { faults: [...new Set(faults)], readings };
}
