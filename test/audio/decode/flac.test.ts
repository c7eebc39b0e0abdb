import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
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
  joined,
  signal,
} from '../../support/audio.ts';
import { onBackend } from '../../support/backends.ts';
import { ffmpeg, ffmpegDecodeAll } from '../../support/ffmpeg.ts';
import { needing } from '../../support/needs.ts';
import { scratch } from '../../support/scratch.ts';

const withFfmpeg = needing(test, 'ffmpeg');

const ENCODINGS = [
  '-sample_fmt s16',
  '-sample_fmt s32',
  '-sample_fmt s16 -compression_level 0',
  '-sample_fmt s32 -compression_level 12',
  '-sample_fmt s16 -ch_mode left_side -frame_size 16',
  '-sample_fmt s16 -ch_mode right_side -frame_size 1000',
  '-sample_fmt s32 -ch_mode mid_side -frame_size 65535',
  '-sample_fmt s16 -lpc_type none',
  '-sample_fmt s32 -af aformat=u8',
  '-sample_fmt s32 -min_prediction_order 32 -max_prediction_order 32 -lpc_type cholesky',
  '-sample_fmt s16 -af volume=0',
  '-sample_fmt s16 -af volume=50',
];
const DECODE_ALL =
  '({ decodeAudio }, paths) => Promise.all(paths.map((path) => decodeAudio(path)))';

const inEveryEncoding = (format) =>
  encodedAll(ENCODINGS.map((options) => [`${options}.flac`, options, format]));

withFfmpeg('FLAC in every encoding is exact', () => assertAllLikeFfmpeg(inEveryEncoding()));

withFfmpeg('the other backends are exact too', () => {
  const paths = inEveryEncoding({ frames: 9001 });
  const expected = ffmpegDecodeAll(paths);
  for (const backend of ['js', 'baseline']) {
    for (const [i, { samples }] of onBackend(backend, DECODE_ALL, paths).entries()) {
      assertSamples(samples, expected[i], 0, `${backend}, ${ENCODINGS[i]}`);
    }
  }
});

needing(test, 'flac')('32 bits, whose side channel takes 33, are exact on every backend', () => {
  const mono = signal(9001, 1);
  const opposed = Int32Array.from(
    { length: 2 * 9001 },
    (_, i) => mono[i >> 1] * (i & 1 ? -3.8e9 : 3.8e9),
  );
  const path = scratch('a.flac');
  const raw = '-s --force-raw-format --endian=little --sign=signed --channels=2 --bps=32';
  execFileSync('flac', [...raw.split(' '), '--sample-rate=48000', '-o', path, fileOf(opposed)]);
  for (const backend of ['', 'js']) {
    const [{ samples }] = onBackend(backend, DECODE_ALL, [path]);
    assertSamples(
      samples,
      Float32Array.from(opposed, (value) => value / 2 ** 31),
      0,
      backend,
    );
  }
});

withFfmpeg('every channel count and odd sample rates are exact', async () => {
  const rates = [8000, 11_025, 37_000, 44_100, 65_540, 96_000, 192_000, 352_800];
  const formats = rates.map((sampleRate, i) => ({ sampleRate, channelCount: i + 1 }));
  const paths = encodedAll(formats.map((format) => ['a.flac', '', { ...format, frames: 10_001 }]));
  assert.equal((await assertAllLikeFfmpeg(paths)).map(formatOf), formats);
});

withFfmpeg('noise that cannot be compressed is exact', async () => {
  const path = scratch('a.flac');
  ffmpeg('-f', 'lavfi', '-i', 'anoisesrc=d=3:seed=1', '-sample_fmt', 's32', path);
  await assertLikeFfmpeg(path);
});

withFfmpeg('one sample, a piped stream and Ogg FLAC are exact', async () => {
  const one = await decoded(encoded('a.flac', '', { frames: 1 }));
  assert.equal([one.samples.length, one.warnings], [2, []]);
  await assertLikeFfmpeg(encoded('-', '-f flac'));
  await assertLikeFfmpeg(encoded('a.oga', '-c:a flac'));
});

withFfmpeg('ID3 tags and large metadata change nothing', async () => {
  const path = encoded('a.flac', '-metadata_header_padding 1000000');
  const before = Buffer.from('ID3\x04\0\0\0\0\0\x02\0\0', 'latin1');
  const after = Buffer.from('TAG'.padEnd(128));
  const tagged = await decoded(Buffer.concat([before, readFileSync(path), after]));
  assert.equal(tagged, await assertLikeFfmpeg(path));
});

withFfmpeg('files that were joined play one after the other', async () => {
  const bytes = readFileSync(encoded('a.flac'));
  const { samples } = await decoded(bytes);
  const both = await decoded(Buffer.concat([bytes, bytes]));
  assert.equal([both.samples, both.warnings], [joined([samples, samples]), []]);
});

test.run();
