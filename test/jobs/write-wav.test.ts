import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { writeWav } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { wavHeader } from '#src/audio/wav-writer.js';
import { assertLikeFfmpeg, assertSamples, decoded, fileOf, signal } from '../support/audio.ts';
import { fails } from '../support/fails.ts';
import { ffmpegDecode } from '../support/ffmpeg.ts';
import { needing } from '../support/needs.ts';
import { int16 } from '../support/riff.ts';
import { scratch } from '../support/scratch.ts';

const withFfmpeg = needing(test, 'ffmpeg');
const mono = (...samples) => ({
  sampleRate: 8000,
  channelCount: 1,
  samples: Float32Array.from(samples),
});

withFfmpeg('ffmpeg reads each depth back to within half a step', async () => {
  for (const bits of [16, 24, 32]) {
    for (const channelCount of [1, 2, 6]) {
      const [path, samples] = [scratch('a.wav'), signal(70_001, channelCount)];
      await writeWav({ sampleRate: 96_000, channelCount, samples }, path, { bits });
      const pcm = await assertLikeFfmpeg(path);
      assert.equal([pcm.sampleRate, pcm.channelCount], [96_000, channelCount]);
      assertSamples(pcm.samples, samples, bits === 32 ? 0 : 2 ** -bits);
      assert.is(readFileSync(path).readUInt32LE(4), statSync(path).size - 8);
    }
  }
});

test('integer output clips, and says so; float output does not', async () => {
  const [path, pcm] = [scratch('a.wav'), mono(1.5, -2, 1, -1, NaN)];
  assert.equal(await writeWav(pcm, path), { peak: 2, clippedSamples: 2 });
  assert.equal(readFileSync(path).subarray(44), int16(32_767, -32_768, 32_767, -32_768, 0));
  assert.equal(await writeWav(pcm, path, { bits: 32 }), { peak: 2, clippedSamples: 0 });
  assert.equal([...(await decoded(path)).samples], [1.5, -2, 1, -1, 0]);
});

withFfmpeg('past 4 GiB the header is RF64', () => {
  const header = wavHeader({ sampleRate: 48_000, channelCount: 2, frames: 2 ** 31, bits: 16 });
  assert.equal([header.toString('latin1', 0, 4), header.readBigUInt64LE(28)], ['RF64', 2n ** 33n]);
  const path = fileOf(Buffer.concat([header, int16(16_384, -8192)]), 'a.wav');
  assert.equal([...ffmpegDecode(path)], [0.5, -0.25]);
});

test('a write that fails or is aborted leaves the old file alone', async () => {
  const path = fileOf('old', 'a.wav');
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort('enough') };
  const long = { ...mono(), samples: new Float32Array(200_000) };
  assert.is(await writeWav(long, path, options).catch((error) => error), 'enough');
  await fails(writeWav({ ...mono(1), channelCount: 2 }, path), 'invalid_argument', /whole frames/);
  await fails(writeWav(mono(1), path, { bits: 8 }), 'invalid_argument', /bits/);
  assert.equal([readdirSync(dirname(path)), readFileSync(path, 'utf8')], [['a.wav'], 'old']);
});

test.run();
