import { writeFileSync } from 'node:fs';
import { Engine } from 'groovelog';
import { extractArchive } from 'groovelog/score';
import { KeyValueStore, NearestIndex, SqlStore } from 'groovelog/store';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readTags } from '#src/library/tags.js';
import { craftedMp3 } from '../support/mp3-frames.ts';
import { scratch } from '../support/scratch.ts';
import { chars, invalid } from './support.ts';

const [TEXT, BYTES] = [chars(2 ** 28 + 1), new Uint8Array(2 ** 28 + 1)];

test('values and statements', async () => {
  const store = await KeyValueStore.create({ path: scratch('kv') });
  await invalid(store.putBytes('k', BYTES), /256 MiB/);
  await invalid(store.putText('k', TEXT), /to 268435456/);
  await store.close();
  const sql = await SqlStore.create({ path: scratch('sql') });
  await invalid(sql.execute(TEXT), /to 268435456/);
  await sql.close();
});

test('the nearest index', async () => {
  await invalid(NearestIndex.create({ path: scratch('i'), dimension: 65_537 }), /to 65536/);
  const index = await NearestIndex.create({ path: scratch('i'), dimension: 1 });
  const upsert = (fields) => index.upsert({ id: 1, embedding: [1], ...fields });
  await invalid(upsert({ id: chars(10_001) }), /1 to 10000 characters/);
  await invalid(upsert({ bytes: BYTES }), /256 MiB/);
  await index.close();
});

test('a search of the library', async () => {
  const engine = await Engine.open(scratch('library.db'));
  await invalid(engine.library.searchMusic(chars(1001)), /to 1000 whole/);
  await invalid(engine.library.searchTracks(chars(1001)), /to 1000 whole/);
  await engine.close();
});

test("a file's tag is cut", async () => {
  const title = Buffer.from(`\0${chars(901)}`);
  const frame = Buffer.concat([Buffer.from('TIT2\0\0\0\0\0\0'), title]);
  frame.writeUInt32BE(title.length, 4);
  const head = Buffer.of(
    ...Buffer.from('ID3'),
    3,
    0,
    0,
    0,
    0,
    frame.length >> 7,
    frame.length & 127,
  );
  const path = scratch('a.mp3');
  writeFileSync(path, Buffer.concat([head, frame, craftedMp3({})]));
  assert.is((await readTags(path)).title, chars(900));
});

test('a long name in a tar file', async () => {
  const header = Buffer.alloc(512);
  header.write('name');
  header.write((2 ** 20 + 1).toString(8).padStart(11, '0'), 124);
  header.write('        L', 148);
  header.write('ustar', 257);
  header.write(
    `${header
      .reduce((sum, byte) => sum + byte)
      .toString(8)
      .padStart(6, '0')}\0`,
    148,
  );
  const path = scratch('a.tar');
  writeFileSync(path, Buffer.concat([header, Buffer.alloc(2 ** 21)]));
  await invalid(extractArchive(path, scratch('out')), /a header in it is damaged/);
});

test.run();
