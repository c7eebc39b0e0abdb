import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  encodeWaveformWebps,
  encodeWebp,
  generateWaveforms,
  stft,
  writeSpectrogram,
  writeWebp,
} from 'groovelog/audio';
import sharp from 'sharp';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertSamples } from '../support/audio.ts';
import { onBackend } from '../support/backends.ts';
import { fails } from '../support/fails.ts';
import { groovelog } from '../support/processes.ts';
import { wavFile } from '../support/project.ts';
import { seeded } from '../support/random.ts';
import { rasterTile } from '../support/raster.ts';
import { scratch } from '../support/scratch.ts';

async function picture(source) {
  const { data, info } = await sharp(source)
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const at = (x, y) => [...data.subarray(4 * (y * info.width + x), 4 * (y * info.width + x + 1))];
  const column = (x) => Array.from({ length: info.height }, (_, y) => at(x, y));
  return { ...info, data, at, column };
}

/** A second each of a low, a middle and a high tone, ever louder, and one of silence. The right is halved. */
const sampleAt = (frame, channel) => {
  const second = Math.floor(frame / 48_000);
  const hz = [100, 1500, 9000, 0][second];
  return (0.25 * (second + 1) * Math.sin((2 * Math.PI * hz * frame) / 48_000)) / (channel + 1);
};
const song = await wavFile(4 * 48_000, sampleAt, scratch('a.wav'));
const pcm = Float32Array.from({ length: 8 * 48_000 }, (_, i) => sampleAt(i >> 1, i & 1));
const strongest = (pixel) => pixel.indexOf(Math.max(...pixel.slice(0, 3)));

test('each pixel format survives WebP exactly, with any stride', async () => {
  const random = seeded(1);
  for (const [i, pixelFormat] of ['gray8', 'gray_alpha8', 'rgb8', 'rgba8'].entries()) {
    for (const padding of [0, 5]) {
      const [width, height, size] = [13, 7, i + 1];
      const stride = width * size + padding;
      const pixels = Uint8Array.from({ length: stride * height - padding }, () =>
        random.pick([0, random.below(256)]),
      );
      const image = { pixels, width, height, pixelFormat, stride: padding && stride };
      const bytes = await encodeWebp(image, { compressionLevel: 3 * i });
      const decoded = await picture(bytes);
      for (let n = 0; n < width * height; n++) {
        const [x, y] = [n % width, Math.floor(n / width)];
        const [a, b, c, d] = pixels.subarray(y * stride + x * size, y * stride + (x + 1) * size);
        assert.equal(decoded.at(x, y), size > 2 ? [a, b, c, d ?? 255] : [a, a, a, b ?? 255]);
      }
      const path = scratch('a.webp');
      await writeWebp(image, path, { compressionLevel: 3 * i });
      assert.ok(readFileSync(path).equals(bytes));
    }
  }
});

test('an image that does not fit its description is refused', async () => {
  const image = { pixels: new Uint8Array(12), width: 2, height: 2, pixelFormat: 'rgb8' };
  await fails(encodeWebp({ ...image, stride: 5 }), 'invalid_argument', /stride is 5/);
  await fails(encodeWebp({ ...image, stride: 7 }), 'invalid_argument', /needs 13/);
  await fails(encodeWebp({ ...image, pixelFormat: 'bgr8' }), 'invalid_argument', /pixelFormat/);
  await fails(encodeWebp(image, { compressionLevel: 10 }), 'invalid_argument', /compressionLevel/);
});

const TILES = {
  pcm,
  channelCount: 2,
  pcmPerPixel: 256,
  xPixelsPerImage: 211,
  yPixels: 33,
  color: true,
};

test("colour tiles have the plain shape, and each column its frame's colour over the whole track", async () => {
  const tiles = await encodeWaveformWebps(TILES);
  for (const channel of [0, 1]) {
    // A frame of 1024 that is centred on a column of 256 starts 384 before it.
    const mono = Float32Array.from(
      { length: 750 * 256 + 768 },
      (_, i) => pcm[2 * (i - 384) + channel] ?? 0,
    );
    const { data: colors } = await stft(mono, { hop: 256, output: 'rgb', sampleRate: 48_000 });
    for (const [image, tile] of tiles[channel].entries()) {
      const [{ data, at }, shape] = [await picture(tile), rasterTile(TILES, channel, image)];
      assert.is(
        data.findIndex((byte, i) => (i % 4 === 3 || shape[i] === 0) && byte !== shape[i]),
        -1,
      );
      for (let x = 0, column = image * 211; x < 211 && column < 750; x++, column++) {
        const expected = colors.slice(3 * column, 3 * column + 3).map((value) => 255 * value);
        assertSamples(at(x, 16).slice(0, 3), expected, 0.51, `column ${column}`);
      }
    }
  }
});

test('colour tiles are the same from a file, from the pool and from the twins', async () => {
  for (const pcmPerPixel of [7, 3000]) {
    const options = { ...TILES, pcmPerPixel, xPixelsPerImage: 9000 };
    const bytes = Buffer.concat(
      (await encodeWaveformWebps({ ...options, workerThreadCount: 1 })).flat(),
    );
    const pooled = await encodeWaveformWebps({ ...options, workerThreadCount: 2 });
    const twin = onBackend(
      'js',
      '(library, options) => library.encodeWaveformWebps(options)',
      options,
    );
    const output = scratch();
    await generateWaveforms(song, output, { pcmPerPixel, width: 9000, height: 33, color: true });
    const files = pooled.map((images, channel) =>
      images.map((_, i) => readFileSync(join(output, `a.wav.tiles/ch${channel}-0000${i}.webp`))),
    );
    for (const tiles of [pooled, twin, files]) assert.ok(Buffer.concat(tiles.flat()).equals(bytes));
  }
});

async function overview(options) {
  const output = scratch();
  await generateWaveforms(song, output, {
    format: 'png',
    width: 400,
    height: 200,
    axis: false,
    ...options,
  });
  return picture(join(output, 'a.wav.png'));
}

test('an overview shows the levels, in the colours, lanes and range that were asked for', async () => {
  const colors = { waveColor: 'ff0000', backgroundColor: 'transparent' };
  const heightOf = (pixels) => pixels.reduce((sum, pixel) => sum + pixel[3] / 255, 0);
  const whole = await overview(colors);
  assert.equal(
    [whole.width, whole.height, whole.at(50, 100), whole.at(50, 0)[3]],
    [400, 200, [255, 0, 0, 255], 0],
  );
  assertSamples(
    [50, 150, 250, 350].map((x) => heightOf(whole.column(x))),
    [38, 76, 113, 1],
    2,
  );

  const part = await overview({ ...colors, start: 1.5, end: 2.5, splitChannels: true });
  const lanes = [100, 300].flatMap((x) => [
    part.column(x).slice(0, 100),
    part.column(x).slice(100),
  ]);
  assertSamples(lanes.map(heightOf), [50, 26, 75, 38], 2);

  const tinted = await overview({ color: true });
  assert.equal(
    [50, 150, 250].map((x) => strongest(tinted.at(x, 100))),
    [0, 1, 2],
  );
  const labelled = await overview({ ...colors, axis: true, axisColor: '#00ff00' });
  const isInk = (byte, i) =>
    i % 4 === 1 && byte === 255 && labelled.data[i + 2] > 150 && i > 4 * 400 * 175;
  assert.ok(labelled.data.filter(isInk).length > 50, 'the axis has labels');
});

test('a spectrogram puts each tone at its time and frequency, on each scale', async () => {
  const brightestRow = (image, x) => {
    const lightness = image
      .column(76 + x)
      .slice(16, 416)
      .map(([r, g, b]) => r + g + b);
    return 399.5 - lightness.indexOf(Math.max(...lightness));
  };
  const rowsOn = async (scale) => {
    const path = scratch('a.PNG');
    await writeSpectrogram(song, path, { width: 572, height: 450, scale });
    const image = await picture(path);
    assert.equal([image.width, image.height, image.at(76 + 350, 200)], [572, 450, [2, 2, 8, 255]]);
    return [50, 150, 250].map((x) => brightestRow(image, x));
  };
  assertSamples(
    await rowsOn('linear'),
    [100, 1500, 9000].map((hz) => hz / 60),
    1,
  );
  const [low, middle, high] = await rowsOn('log');
  assertSamples([(middle - low) / (high - middle)], [Math.log(15) / Math.log(6)], 0.05);
});

test('`groovelog spectrogram` reads a pipe, and leaves nothing when it fails', async () => {
  const [piped, direct, never] = [scratch('a.webp'), scratch('b.webp'), scratch('c.png')];
  assert.is(
    groovelog('spectrogram', '-', '-o', piped, '--end', '0:02', { input: readFileSync(song) })
      .status,
    0,
  );
  await writeSpectrogram(song, direct, { end: 2 });
  assert.ok(readFileSync(piped).equals(readFileSync(direct)));
  assert.is(groovelog('spectrogram', song, '-o', never, '--size', 1000).status, 2);
  assert.is(groovelog('spectrogram', song, '-o', never, '--start', 9).status, 1);
  assert.not(existsSync(never));
  await fails(writeSpectrogram(song, scratch('a.gif')), 'unsupported', /\.png/);
});

test.run();
