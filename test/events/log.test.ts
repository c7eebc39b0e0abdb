import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { decodeEvent, encodeEvent, isIntact } from '#src/events/codec.js';
import { createDatabase } from '#src/events/lmdb/appender.js';
import { EventLog } from '#src/events/log.js';
import { fails } from '../support/fails.ts';
import { startProgram } from '../support/processes.ts';
import { scratch } from '../support/scratch.ts';

const edit = (sequence, version = 1) => ({
  sequence,
  type: 'edit',
  version,
  time: 1_700_000_000_000,
  author: { name: 'A', email: 'a@example.com' },
  changes: [{ timeline: 'kv', parent: 0, added: [{ key: 'k', value: [sequence] }], removed: [] }],
});

async function newLog() {
  const folder = scratch('log');
  mkdirSync(folder);
  await createDatabase(join(folder, 'data.mdb'));
  return folder;
}

test('the checksum catches any flipped bit, and a record under another key', () => {
  const record = encodeEvent(edit(7));
  assert.ok(isIntact(7, record));
  assert.not.ok(isIntact(8, record));
  for (let bit = 8 * record.start; bit < 8 * record.end; bit++) {
    const damaged = Buffer.from(record.bytes);
    damaged[bit >> 3] ^= 1 << (bit & 7);
    assert.not.ok(isIntact(7, { ...record, bytes: damaged }));
  }
});

test('an old version is upcast step by step, and a newer one is refused by name', async () => {
  const steps = [
    ([, changes]) => ['two', changes],
    ([text, changes]) => [`${text} three`, changes],
  ];
  const upcast = decodeEvent(1, encodeEvent(edit(1)), { edit: steps });
  assert.equal(upcast, { ...edit(1, 3), message: 'two three' });
  await fails(() => decodeEvent(1, encodeEvent(edit(1, 2))), 'unsupported', /"edit" version 2/);
});

test('staged events reach other readers only with the commit', async () => {
  const folder = await newLog();
  const [writer, reader] = [new EventLog(folder, false), new EventLog(folder, true)];
  writer.stage(edit(1));
  writer.stage(edit(2));
  reader.refresh();
  assert.equal([writer.last, reader.last], [2, 0]);
  writer.commit();
  reader.refresh();
  assert.equal([reader.read(1), reader.read(2)], [edit(1), edit(2)]);
  await Promise.all([writer.close(), reader.close()]);
});

test('even without the lock, a second writer cannot replace an event', async () => {
  const folder = await newLog();
  const [first, second] = [new EventLog(folder, false), new EventLog(folder, false)];
  first.stage(edit(1));
  second.stage({ ...edit(1), message: 'other' });
  second.stage(edit(2));
  first.commit();
  await fails(() => second.commit(), 'io_error', /another writer/);
  second.refresh();
  assert.equal([second.last, second.read(1)], [1, edit(1)]);
  await Promise.all([first.close(), second.close()]);
});

test('no commit is lost while another program keeps opening the file with lmdb', async () => {
  const folder = await newLog();
  const outsider = startProgram(
    `import { open } from 'lmdb';
     console.log('loaded');
     for (;;) await open({ path: process.argv[1], readOnly: true }).close();`,
    [folder],
  );
  const log = new EventLog(folder, false);
  try {
    await outsider.nextLine();
    for (let sequence = 1; sequence <= 3000; sequence++) {
      log.stage(edit(sequence));
      log.commit();
    }
  } finally {
    await Promise.all([outsider.kill(), log.close()]);
  }
  const reader = new EventLog(folder, true);
  assert.is(reader.last, 3000);
  await reader.close();
});

test('a sound log always passes inspection, even beside a busy writer', async () => {
  const folder = await newLog();
  const writer = startProgram(
    `import { inspect } from '#src/events/lmdb/inspect.js';
     import { EventLog, openDataFile } from '#src/events/log.js';
     const [folder, event] = [process.argv[1], JSON.parse(process.argv[2])];
     const [log, file] = [new EventLog(folder, false), openDataFile(folder)];
     for (let i = 0; i < 1500; i++) {
       for (let count = i % 97 === 0 ? 300 : 1; count > 0; count--) {
         const message = 'x'.repeat(count === 1 ? (i * i * 31) % 9000 : 0);
         log.stage({ ...event, sequence: log.last + 1, message });
       }
       log.commit();
       if (i % 7 === 0 && inspect(file).fault) process.exit(1);
     }`,
    [folder, JSON.stringify(edit(1))],
  );
  const lengths = new Set();
  while (writer.child.exitCode === null && writer.child.signalCode === null) {
    const reader = new EventLog(folder, true);
    lengths.add(reader.last);
    await reader.close();
    await nextTurn();
  }
  assert.equal(await writer.ended, [0, null]);
  assert.ok(lengths.size > 2);
});

test.run();
