// Kinds that leak on purpose, one of each sort, to show that the census sees them.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { SqlStore } from 'groovelog/store';
import { scratch } from '../support/scratch.ts';
import { junk } from './fixtures.ts';
import { lastingSignal } from './outcomes.ts';

const kept = [];
const leaking = (leak, more) => ({ isCall: true, prepare: () => leak, ...more });

export const PLANTED = {
  'planted garbage': leaking(() => new Uint8Array(2 ** 16).fill(1)),
  'planted descriptor': leaking(() => openSync(junk())),
  'planted file': leaking(() => mkdtempSync(join(tmpdir(), 'left-'))),
  'planted listener': leaking(() => process.on('exit', () => {})),
  'planted abort listener': {
    isCall: true,
    prepare(own) {
      const signal = lastingSignal(own);
      return () => signal.addEventListener('abort', () => {});
    },
  },
  'planted object': { close: (object) => kept.push(object), prepare: () => () => ({}) },
  'planted child': leaking(() => {
    // It ends with this process, when its input closes.
    const child = spawn('cat', { stdio: ['pipe', 'ignore', 'ignore'] });
    child.unref();
  }),
  'planted thread': leaking(async () => {
    const worker = new Worker('setInterval(() => {}, 1e6)', { eval: true });
    await once(worker, 'online');
    worker.unref();
  }),
  'planted timer': leaking(() => setInterval(() => {}, 1e6)),

  'planted heap': leaking(() => kept.push(Array.from({ length: 20_000 }, Math.random))),
  'planted buffer': leaking(() => kept.push(new ArrayBuffer(2 ** 14))),
  'planted native memory': {
    isCall: true,
    async prepare(own) {
      const store = own(await SqlStore.create({ path: scratch('store') }));
      await store.execute('PRAGMA temp_store = MEMORY');
      await store.execute('CREATE TEMP TABLE kept (bytes)');
      return () => store.execute('INSERT INTO kept VALUES (randomblob(4000000))');
    },
  },
};
