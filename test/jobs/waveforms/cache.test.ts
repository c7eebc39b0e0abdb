import { copyFileSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeAudio, encodeWaveformWebps, WaveformCache } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fileOf } from '../../support/audio.ts';
import { fails } from '../../support/fails.ts';
import { startProgram } from '../../support/processes.ts';
import { wavFile } from '../../support/project.ts';
import { seeded } from '../../support/random.ts';
import { scratch } from '../../support/scratch.ts';

const SHAPE = { pcmPerPixel: 10, width: 1000, height: 64 };
const songs = await Promise.all(
  [1, 2, 3, 4].map((seed) => {
    const random = seeded(seed);
    return wavFile(45_000, () => random() - 0.5);
  }),
);
const [song] = songs;
const plain = (tiles) =>
  tiles.map((images) => images.map((bytes) => Buffer.from(bytes).toString('base64')));
const expected = plain(
  await encodeWaveformWebps({
    pcm: (await decodeAudio(song)).samples,
    channelCount: 2,
    pcmPerPixel: 10,
    xPixelsPerImage: 1000,
    yPixels: 64,
  }),
);

async function withCache(options, work) {
  const cache = await WaveformCache.open({ path: scratch('cache'), ...options });
  try {
    return await work(cache);
  } finally {
    await cache.close();
  }
}

test('a range of tiles is made once, and found again after reopening', async () => {
  const path = scratch('cache');
  const first = await withCache({ path }, (cache) =>
    cache.tiles(song, { ...SHAPE, start: 1, end: 3 }),
  );
  assert.equal([first.hit, first.tileCount, first.frames], [false, 5, 45_000]);
  assert.equal(
    plain(first.tiles),
    expected.map((images) => images.slice(1, 3)),
  );
  await withCache({ path }, async (cache) => {
    for (const [start, end] of [
      [0, -1],
      [4, 99],
      [2, 2],
      [7, -1],
    ]) {
      const { hit, tiles } = await cache.tiles(song, { ...SHAPE, start, end });
      assert.ok(hit);
      assert.equal(
        plain(tiles),
        expected.map((images) => images.slice(start, end < 0 ? 5 : end)),
      );
    }
  });
});

test('the key is the content and the shape, not the name', () =>
  withCache({}, async (cache) => {
    const isHit = async (input, options) =>
      (await cache.tiles(input, { ...SHAPE, ...options })).hit;
    const copy = fileOf(readFileSync(song));
    assert.equal(
      await Promise.all([isHit(song), isHit(song)]).then((hits) => hits.filter(Boolean)),
      [true],
    );
    assert.equal([await isHit(copy), await isHit(readFileSync(song))], [true, true]);
    assert.equal(
      [await isHit(song, { height: 65 }), await isHit(song, { color: true })],
      [false, false],
    );
    copyFileSync(songs[1], copy);
    assert.not(await isHit(copy));
    assert.is((await cache.stats()).entries, 4);
    await cache.clear();
    assert.equal([await cache.stats(), await isHit(song)], [{ entries: 0, bytes: 0 }, false]);
  }));

test('above the cap the least recently used goes, and the file stops growing', async () => {
  const one = await withCache(
    {},
    async (cache) => (await cache.tiles(song, SHAPE), (await cache.stats()).bytes),
  );
  const [path, maxBytes] = [scratch('cache'), Math.round(2.5 * one)];
  await withCache({ path, maxBytes }, async (cache) => {
    const hits = [];
    for (const i of [0, 1, 0, 2, 0, 1]) hits.push((await cache.tiles(songs[i], SHAPE)).hit);
    assert.equal(hits, [false, false, true, false, true, false]);
    for (let i = 0; i < 60; i++) await cache.tiles(songs[i % 4], SHAPE);
    assert.ok((await cache.stats()).bytes <= maxBytes);
    assert.ok(statSync(join(path, 'tiles.mdb')).size < 2 * maxBytes + 100_000);
  });
  await withCache({ path, maxBytes: 100 }, async (cache) => {
    assert.equal(plain((await cache.tiles(song, SHAPE)).tiles), expected);
    assert.is((await cache.stats()).entries, 0);
  });
});

test('no damage to the file gives a wrong tile, an error or a crash', async () => {
  const path = scratch('cache');
  await withCache({ path }, async (cache) => {
    for (const each of songs) await cache.tiles(each, SHAPE);
  });
  const sound = readFileSync(join(path, 'tiles.mdb'));
  const random = seeded(1);
  const damaged = (trial) => {
    const bytes = Buffer.from(sound);
    const page = 4096 * random.below(trial % 2 ? 12 : bytes.length / 4096);
    if (trial % 3 === 0) bytes.fill(random.pick([0, 255, 65]), page, page + 4096);
    else
      for (let i = 0; i < 8; i++)
        bytes[page + random.below(random.pick([160, 4096]))] = random.below(256);
    return dirname(fileOf(trial % 10 === 9 ? sound.subarray(0, page) : bytes, 'tiles.mdb'));
  };
  // Closing a cache ends the threads that draw, so all are closed at the end.
  const caches = [];
  let remade = 0;
  try {
    for (let trial = 0; trial < 120; trial++) {
      const cache = await WaveformCache.open({ path: damaged(trial) });
      caches.push(cache);
      const { hit, tiles } = await cache.tiles(song, SHAPE);
      assert.equal(plain(tiles), expected, `trial ${trial}`);
      await cache.tiles(song, { height: 9 });
      if (!hit) remade++;
    }
  } finally {
    for (const cache of caches) await cache.close();
  }
  assert.ok(remade > 20);
});

test('processes share a cache while they evict and clear', async () => {
  const source = `
    import { createHash } from 'node:crypto';
    import { WaveformCache } from 'groovelog/audio';
    const [path, seed, ...songs] = process.argv.slice(1);
    const cache = await WaveformCache.open({ path, maxBytes: 150000 });
    const seen = new Set();
    for (let i = 0; i < 40; i++) {
      const song = (i * seed) % 4;
      const { tiles } = await cache.tiles(songs[song], ${JSON.stringify(SHAPE)});
      seen.add(song + createHash('md5').update(Buffer.concat(tiles.flat())).digest('hex'));
      if (i % 17 === Number(seed)) await cache.clear();
    }
    await cache.close();
    console.log([...seen].sort().join());`;
  const path = scratch('cache');
  const programs = [1, 3, 5].map((seed) => startProgram(source, [path, seed, ...songs]));
  const lines = await Promise.all(programs.map((program) => program.nextLine()));
  assert.equal([lines[0].split(',').length, new Set(lines).size], [4, 1]);
  for (const { ended } of programs) assert.is((await ended)[0], 0);
});

test('a warning is repeated on a hit; bad input and a closed cache are refused', async () => {
  const cut = fileOf(readFileSync(song).subarray(0, 9000));
  const closed = await withCache({}, async (cache) => {
    const warnings = [];
    for (const _ of [1, 2])
      await cache.tiles(cut, { onWarning: (message) => warnings.push(message) });
    assert.is(warnings.filter((message) => /ends early/.test(message)).length, 2);
    await fails(cache.tiles(scratch('gone.wav')), 'not_found', /gone\.wav/);
    await fails(cache.tiles(song, { start: 3, end: 2 }), 'invalid_argument', /end/);
    return cache;
  });
  await fails(closed.tiles(song), 'closed', /closed/);
  await fails(WaveformCache.open({ path: song }), 'io_error', /music\.wav/);
});

test.run();
