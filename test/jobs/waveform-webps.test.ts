import fc from 'fast-check';
import { encodeWaveformWebps } from 'groovelog/audio';
import sharp from 'sharp';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { writeFileSync } from 'node:fs';
import { serialize } from 'node:v8';
import { fails } from '../support/fails.ts';
import { floats } from '../support/floats.ts';
import { needing } from '../support/needs.ts';
import { runProgram } from '../support/processes.ts';
import { seeded } from '../support/random.ts';
import { rasterTile } from '../support/raster.ts';
import { scratch } from '../support/scratch.ts';

const SIGNALS = {
  noise: (random) => 2.4 * random() - 1.2,
  swell: (random, i) => Math.sin(i / 977) ** 3 * (2 * random() - 1),
  silence: () => 0,
  offset: (random) => 0.5 + random() / 100,
  special: (random) => random.pick([NaN, Infinity, -Infinity, -0, 1, -1, 0.5, 1e-40, 1 / 3]),
};

function signal(kind, length, seed = 1) {
  const random = seeded(seed);
  return floats(length, (i) => SIGNALS[kind](random, i));
}

const upTo = (max) => fc.integer({ min: 1, max });
const RANDOM = fc
  .sample(
    fc.record({
      kind: fc.constantFrom(...Object.keys(SIGNALS)),
      channelCount: fc.constantFrom(1, 1, 2, 2, 3, 4, 6),
      xPixelsPerImage: fc.oneof(upTo(20), upTo(300)),
      yPixels: fc.oneof(upTo(5), upTo(300)),
      pcmPerPixel: fc.oneof(upTo(9), upTo(70)),
      percent: upTo(250),
    }),
    { seed: 3, numRuns: 250 },
  )
  .map(({ kind, percent, ...shape }, seed) => {
    const page = shape.channelCount * shape.xPixelsPerImage * shape.pcmPerPixel;
    return { ...shape, pcm: signal(kind, Math.ceil((page * percent) / 100), seed) };
  });
const EXTREME = [
  [1, 1],
  [16_383, 3],
  [3, 16_383],
  [4096, 256],
].flatMap(([x, y]) =>
  ['silence', 'noise'].map((kind) => {
    return {
      pcm: signal(kind, 2 * x),
      channelCount: 1,
      xPixelsPerImage: x,
      yPixels: y,
      pcmPerPixel: 2,
    };
  }),
);
const CASES = [...RANDOM, ...EXTREME];

test('sharp decodes every tile to the defined pixels', async () => {
  for (const [index, options] of CASES.entries()) {
    const { pcm, channelCount, xPixelsPerImage, yPixels, pcmPerPixel } = options;
    const count = Math.ceil(pcm.length / (channelCount * xPixelsPerImage * pcmPerPixel));
    const tiles = await encodeWaveformWebps(options);
    assert.equal(
      tiles.map(({ length }) => length),
      Array(channelCount).fill(count),
    );
    for (const [channel, images] of tiles.entries()) {
      for (const [image, tile] of images.entries()) {
        const { data, info } = await sharp(tile).raw().toBuffer({ resolveWithObject: true });
        assert.equal([info.width, info.height], [xPixelsPerImage, yPixels]);
        assert.ok(data.equals(rasterTile(options, channel, image)), `case ${index}`);
      }
    }
  }
});

needing(test, 'native')('every backend gives the same bytes', () => {
  const path = scratch('cases');
  writeFileSync(path, serialize(CASES));
  const source = `
    import { readFileSync } from 'node:fs';
    import { deserialize } from 'node:v8';
    import { encodeWaveformWebps } from 'groovelog/audio';
    import { backend } from '#src/audio/kernels.js';
    console.log(backend().name);
    for (const options of deserialize(readFileSync(process.argv[1]))) {
      console.log(Buffer.concat((await encodeWaveformWebps(options)).flat()).toString('base64'));
    }`;
  const runs = ['', 'baseline', 'js'].map((GROOVELOG_BACKEND) =>
    runProgram(source, [path], { GROOVELOG_BACKEND }).stdout.trim().split('\n'),
  );
  assert.equal(
    runs.map((lines) => lines.shift()),
    ['native', 'native', 'js'],
  );
  assert.is(runs[0].length, CASES.length);
  for (const lines of runs)
    assert.is(
      lines.findIndex((line, i) => line !== runs[0][i]),
      -1,
    );
});

const LONG = {
  pcm: signal('swell', 900_001),
  channelCount: 2,
  xPixelsPerImage: 999,
  yPixels: 65,
  pcmPerPixel: 3,
};

test('the bytes do not depend on the workers, and progress reaches its total', async () => {
  const alone = await encodeWaveformWebps({ ...LONG, workerThreadCount: 1 });
  for (const workerThreadCount of [0, 2, 64]) {
    let last;
    const tiles = await encodeWaveformWebps({
      ...LONG,
      workerThreadCount,
      onProgress: (p) => (last = p),
    });
    assert.ok(Buffer.concat(tiles.flat()).equals(Buffer.concat(alone.flat())));
    assert.equal(last, { done: 151, total: 151 });
  }
});

test('a signal stops the work', async () => {
  const controller = new AbortController();
  const options = {
    ...LONG,
    signal: controller.signal,
    onProgress: () => controller.abort('stop'),
  };
  assert.is(await encodeWaveformWebps(options).catch((reason) => reason), 'stop');
});

test('bad options are refused by name', async () => {
  for (const [field, values] of Object.entries({
    pcm: [new Float32Array(0), 'audio', undefined],
    channelCount: [0, 1.5, NaN],
    yPixels: [0, 16_384],
    xPixelsPerImage: [-1, 16_384],
    pcmPerPixel: [0, '48'],
    compressionLevel: [-2, 10],
    workerThreadCount: [-1],
  })) {
    for (const value of values) {
      await fails(encodeWaveformWebps({ ...LONG, [field]: value }), 'invalid_argument', field);
    }
  }
});

test.run();
