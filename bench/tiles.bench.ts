import assert from 'node:assert/strict';
import { encodeWaveformWebps } from 'groovelog/audio';
import sharp from 'sharp';
import { rasterTile } from '../test/support/raster.ts';
import { figure, heading, line, medianTime, verdict } from './measure.ts';
import { loadSong } from './song.ts';

heading('Tiles of a 4-minute song from memory: 48 frames a column, 4096×256');
const { samples: pcm, sampleRate, channelCount } = await loadSong();
const [width, height, pcmPerPixel] = [4096, 256, 48];
const options = { pcm, channelCount, pcmPerPixel, xPixelsPerImage: width, yPixels: height };
const ours = (workerThreadCount, color = false) =>
  encodeWaveformWebps({ ...options, sampleRate, workerThreadCount, color });

sharp.concurrency(1);
async function rasterAndSharp() {
  const tiles = [];
  for (let channel = 0; channel < channelCount; channel++) {
    for (let image = 0; image * width * pcmPerPixel * channelCount < pcm.length; image++) {
      const raster = sharp(rasterTile(options, channel, image), {
        raw: { width, height, channels: 4 },
      });
      tiles.push(await raster.webp({ lossless: true }).toBuffer());
    }
  }
  return tiles;
}

const [ourTiles, theirTiles] = [(await ours(1)).flat(), await rasterAndSharp()];
assert.equal(ourTiles.length, theirTiles.length);
for (const [i, tile] of ourTiles.entries()) {
  const [a, b] = await Promise.all([tile, theirTiles[i]].map((t) => sharp(t).raw().toBuffer()));
  assert.ok(a.equals(b), `the pixels of tile ${i} differ`);
}
const [ourBytes, theirBytes] = [ourTiles, theirTiles].map((tiles) => Buffer.concat(tiles).length);

const peer = await medianTime(3, rasterAndSharp);
const alone = await medianTime(21, () => ours(1));
line('raster + sharp', `${figure(peer, ' ms')}, ${figure(theirBytes / 1000, ' kB')}`);
line('groovelog, one thread', `${figure(alone, ' ms')}, ${figure(ourBytes / 1000, ' kB')}`);
verdict('times faster, one thread', peer / alone, '×', { atLeast: 100 });
verdict('bytes, as a share of the peer', ourBytes / theirBytes, '', { atMost: 1 });

const colorTiles = (await ours(1, true)).flat();
for (const [i, tile] of colorTiles.entries()) {
  const [a, b] = await Promise.all(
    [tile, theirTiles[i]].map((t) => sharp(t).extractChannel('alpha').raw().toBuffer()),
  );
  assert.ok(a.equals(b), `the shape of colour tile ${i} differs`);
}
const inColor = await medianTime(5, () => ours(1, true));
const colorBytes = Buffer.concat(colorTiles).length;
line('in colour, one thread', `${figure(inColor, ' ms')}, ${figure(colorBytes / 1000, ' kB')}`);
line('in colour, the whole pool', figure(await medianTime(5, () => ours(0, true)), ' ms'));
verdict("times faster than the peer's plain tiles", peer / inColor, '×', { atLeast: 3 });
