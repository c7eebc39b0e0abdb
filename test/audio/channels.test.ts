import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { channelMixer } from '#src/audio/channels.js';
import { assertSamples, decoded, encoded } from '../support/audio.ts';
import { fails } from '../support/fails.ts';
import { ffmpeg } from '../support/ffmpeg.ts';
import { needing } from '../support/needs.ts';

const mix = (from, to, ...samples) => [...channelMixer(from, to)(Float32Array.from(samples))];

test('mono is the mean, and goes unchanged to left and right', () => {
  assert.equal(mix(2, 1, 1, 0, 0.5, -1), [0.5, -0.25]);
  assert.equal(mix(1, 2, 0.5, -1), [0.5, 0.5, -1, -1]);
  assert.equal(mix(2, 6, 0.5, -1), [0.5, -1, 0, 0, 0, 0]);
});

test('a downmix of full-scale channels reaches full scale and no more', () => {
  for (let from = 3; from <= 64; from++) {
    assertSamples(mix(from, 2, ...new Float32Array(from).fill(1)), [1, 1], 1e-6);
  }
});

needing(test, 'ffmpeg')("5.0, 5.1, 6.1 and 7.1 fold down as ffmpeg's do", async () => {
  for (const channelCount of [5, 6, 7, 8]) {
    const path = encoded('a.wav', '-c:a pcm_f32le', { channelCount, frames: 2000 });
    const bytes = ffmpeg(
      '-i',
      path,
      '-af',
      'aresample=ochl=stereo:rematrix_maxval=1',
      '-f',
      'f32le',
      '-',
    );
    const { samples } = await decoded(path, { channelCount: 2 });
    assertSamples(samples, new Float32Array(new Uint8Array(bytes).buffer), 1e-6);
  }
});

test('a conversion with no usual meaning is refused', () =>
  fails(() => channelMixer(6, 4), 'unsupported', /6 channels to 4/));

test.run();
