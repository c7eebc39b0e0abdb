import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeAudio, encodeWaveformWebps } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { groovelog, groovelogJson } from '../support/processes.ts';
import { wavFile } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';

const song = await wavFile(
  100_001,
  (frame, channel) => Math.sin(frame / (90 + channel)),
  scratch('a.WAV'),
);

test("the files are the library's tiles, and a rerun leaves none of the old ones", async () => {
  const output = scratch('out');
  const folder = join(output, 'a.WAV.tiles');
  groovelogJson('waveform', song, '-o', output, '--pcm-per-pixel', 2);
  groovelogJson(
    'waveform',
    song,
    '-o',
    output,
    '--pcm-per-pixel',
    47,
    '--width',
    999,
    '--height',
    33,
  );
  const { samples: pcm } = await decodeAudio(song);
  const tiles = await encodeWaveformWebps({
    pcm,
    channelCount: 2,
    pcmPerPixel: 47,
    xPixelsPerImage: 999,
    yPixels: 33,
  });
  const names = [0, 1].flatMap((channel) => [0, 1, 2].map((i) => `ch${channel}-0000${i}.webp`));
  assert.equal(readdirSync(folder).sort(), [...names, 'manifest.json']);
  for (const [i, tile] of tiles.flat().entries())
    assert.ok(readFileSync(join(folder, names[i])).equals(tile));
  const { frames, tileCount } = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
  assert.equal([frames, tileCount], [100_001, 3]);
});

test('a bad file is named, leaves nothing, and does not stop the others', () => {
  const [output, text] = [scratch(), scratch('text.mp3')];
  writeFileSync(text, 'not music');
  const { status, stderr } = groovelog('waveform', text, 'gone.ogg', song, '-o', output);
  assert.is(status, 1);
  assert.is(stderr.match(/^groovelog: .*(text\.mp3|gone\.ogg)/gm).length, 2);
  assert.equal(readdirSync(output).sort(), ['.groovelog', 'a.WAV.tiles']);
});

test.run();
