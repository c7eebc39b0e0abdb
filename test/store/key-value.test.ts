import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { KeyValueStore, toResult } from 'groovelog/store';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { seeded } from '../support/random.ts';
import { scratch } from '../support/scratch.ts';

const fresh = () => KeyValueStore.create({ path: scratch() });

test('calls that are not awaited agree with a Map, through reopening', async () => {
  const [random, model] = [seeded(1), new Map()];
  const key = () =>
    Array.from({ length: random.below(3) }, () =>
      random.pick(['a', '\0', '/', '曲', '🎵', '\uffff']),
    ).join('');
  let store = await fresh();
  for (let round = 0; round < 20; round++) {
    const calls = Array.from({ length: 60 }, () => {
      const [name, length] = [key(), random.pick([0, 3, 9000])];
      const held = model.get(name);
      const reading = (type) =>
        held === undefined
          ? 'not_found'
          : (typeof held === 'string') === (type === 'text')
            ? held
            : 'type_mismatch';
      const withPrefix = [...model.keys()].filter((each) => each.startsWith(name));
      return random.pick([
        () => [store.putText(name, model.set(name, 'é'.repeat(length)).get(name)), undefined],
        () => [
          store.putBytes(name, model.set(name, new Uint8Array(length).fill(round)).get(name)),
          undefined,
        ],
        () => [store.getText(name), reading('text')],
        () => [store.getBytes(name), reading('bytes')],
        () => [store.contains(name), model.has(name)],
        () => [store.erase(name), model.delete(name)],
        () => [
          store.listKeys(name),
          withPrefix.sort((a, b) => Buffer.from(a).compare(Buffer.from(b))),
        ],
      ])();
    });
    const results = await Promise.all(calls.map(([call]) => toResult(call)));
    assert.equal(
      results.map(({ ok, code, data }) => (ok ? data : code)),
      calls.map(([, expected]) => expected),
    );
    await store.close();
    store = await KeyValueStore.open({ path: store.path });
  }
  await store.close();
});

test('bytes are copied when they are given, and bad keys and values are named', async () => {
  const [store, bytes] = [await fresh(), Uint8Array.of(1, 2)];
  const put = store.putBytes('a', bytes);
  bytes.fill(9);
  await put;
  assert.equal(await store.getBytes('a'), Uint8Array.of(1, 2));
  await store.putText('k'.repeat(1900), 'fits');
  assert.is((await store.listKeys('k'.repeat(1900))).length, 1);
  await fails(
    store.putText('曲'.repeat(634), ''),
    'invalid_argument',
    /key must be text of up to 1900 bytes/,
  );
  await fails(store.putText('a', bytes), 'invalid_argument', /text must be/);
  await fails(store.putBytes('a', 'text'), 'invalid_argument', /must be a Uint8Array/);
  await fails(store.getText('a'), 'type_mismatch', /"a".*holds bytes, not text/);
  await store.close();
});

test('a value that has rotted is refused, and destroy keeps what else is in the folder', async () => {
  const store = await fresh();
  await Promise.all([store.putText('a', 'sound'), store.putText('b', 'rotten'), store.close()]);
  const file = join(store.path, 'key-value.mdb');
  writeFileSync(file, readFileSync(file, 'latin1').replaceAll('rotten', 'rOtten'), 'latin1');
  writeFileSync(join(store.path, 'notes.txt'), '');
  const again = await KeyValueStore.open({ path: store.path });
  assert.is(await again.getText('a'), 'sound');
  await fails(again.getText('b'), 'io_error', /"b".*damaged/);
  await again.destroy();
  assert.equal(readdirSync(store.path), ['notes.txt']);
});

test.run();
