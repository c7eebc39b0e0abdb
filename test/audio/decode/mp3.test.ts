import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  assertAllLikeFfmpeg,
  assertLikeFfmpeg,
  assertSamples,
  decoded,
  encoded,
  encodedAll,
  fileOf,
  formatOf,
  signal,
} from '../../support/audio.ts';
import { ffmpeg, ffmpegDecode } from '../../support/ffmpeg.ts';
import { needing } from '../../support/needs.ts';
import { seeded } from '../../support/random.ts';
import { uint } from '../../support/riff.ts';
import { scratch } from '../../support/scratch.ts';

const withFfmpeg = needing(test, 'ffmpeg');
/** Two floating-point decoders differ by their rounding; a shift of one sample gives 0.01. */
const TOLERANCE = 1e-5;
const bytesOf = (...args) => readFileSync(encoded('a.mp3', ...args));

for (const options of ['-b:a 128k', '-b:a 320k', '-q:a 4', '-b:a 96k -abr 1 -joint_stereo 0']) {
  withFfmpeg(`MP3 (${options}) has the original's length, and lines up with ffmpeg`, async () => {
    const paths = encodedAll([
      ['a.mp3', options],
      ['no-xing.mp3', `${options} -write_xing 0`],
    ]);
    const [{ samples }] = await assertAllLikeFfmpeg(paths, TOLERANCE);
    assert.is(samples.length, 2 * 30_011);
  });
}

withFfmpeg('every MPEG version lines up with ffmpeg, in mono and stereo', async () => {
  const formats = [8000, 11_025, 12_000, 16_000, 22_050, 32_000, 48_000].flatMap((sampleRate) =>
    [1, 2].map((channelCount) => ({ sampleRate, channelCount })),
  );
  const nameOf = ({ sampleRate, channelCount }) => `${sampleRate}x${channelCount}.mp3`;
  const paths = encodedAll(
    formats.map((format) => [nameOf(format), '', { ...format, frames: 9001 }]),
  );
  assert.equal((await assertAllLikeFfmpeg(paths, TOLERANCE)).map(formatOf), formats);
});

// ffmpeg 5 is no oracle at this rate: its decoding strays from the original by 0.27.
withFfmpeg('at 24 kHz the decoding lines up with the original', async () => {
  const path = encoded('a.mp3', '-b:a 128k', { sampleRate: 24_000, channelCount: 1 });
  assertSamples((await decoded(path)).samples, signal(30_011, 1), 0.1);
});

withFfmpeg('layer II lines up with ffmpeg', async () => {
  await assertLikeFfmpeg(encoded('a.mp2'), TOLERANCE, '-c:a', 'mp2float');
});

withFfmpeg('a clip of a frame or two keeps its length', async () => {
  for (const frames of [47, 500, 1152, 1200]) {
    const { samples, warnings } = await decoded(encoded('a.mp3', '', { frames }));
    assert.equal([samples.length / 2, warnings], [frames, []]);
  }
});

withFfmpeg('cover art and tags at either end change nothing', async () => {
  const plain = encoded('a.mp3');
  const random = seeded(1);
  const noise = Uint8Array.from({ length: 600 * 600 * 3 }, () => random.below(256));
  const [cover, tagged] = [scratch('cover.png'), scratch('b.mp3')];
  await sharp(noise, { raw: { width: 600, height: 600, channels: 3 } }).toFile(cover);
  const options = '-map 0 -map 1 -c copy -write_id3v1 1 -metadata title=é'.split(' ');
  ffmpeg('-i', plain, '-i', cover, ...options, tagged);
  await assertLikeFfmpeg(tagged, TOLERANCE);

  // The item holds MP3 frames, which must not be played.
  const item = readFileSync(plain).subarray(2000, 6000);
  const ape = (flags) =>
    Buffer.concat([
      Buffer.from('APETAGEX'),
      ...[2000, item.length + 32, 1, flags, 0, 0].map((n) => uint(4, n)),
    ]);
  const bytes = Buffer.concat([readFileSync(plain), ape(0xa000_0000), item, ape(0x8000_0000)]);
  assert.equal(await decoded(bytes), await decoded(plain));
});

withFfmpeg('padding before the first frame is no damage', async () => {
  const bytes = bytesOf('-write_xing 0 -id3v2_version 0');
  await assertLikeFfmpeg(fileOf(Buffer.concat([Buffer.alloc(777), bytes]), 'a.mp3'), TOLERANCE);
});

withFfmpeg('files that were joined play one after the other', async () => {
  const bytes = bytesOf('-write_xing 0');
  const one = await decoded(bytes);
  const two = await decoded(Buffer.concat([bytes, bytes]));
  assert.equal([two.samples.length, two.warnings], [2 * one.samples.length, []]);
  assertSamples(two.samples.subarray(-20_000), one.samples.subarray(-20_000), TOLERANCE);

  const counted = await decoded(Buffer.concat([bytesOf(), bytesOf()]));
  assert.ok(counted.samples.length >= 4 * 30_011);
  assert.equal(counted.warnings, []);
});

withFfmpeg('a change of sample rate stops the decoding, with a warning', async () => {
  const first = bytesOf('-write_xing 0');
  const pcm = await decoded(Buffer.concat([first, bytesOf('', { sampleRate: 32_000 })]));
  assert.equal(pcm.samples, (await decoded(first)).samples);
  assert.match(pcm.warnings.join(), /changes its format/);
});

withFfmpeg('a stream that was joined in the middle of a frame lines up at its end', async () => {
  const path = encoded('a.mp3', '-write_xing 0');
  const { samples } = await decoded(readFileSync(path).subarray(3001));
  assertSamples(samples.subarray(-20_000), ffmpegDecode(path).subarray(-20_000), TOLERANCE);
});

test.run();
