import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  assertAllLikeFfmpeg,
  assertLikeFfmpeg,
  decoded,
  encoded,
  encodedAll,
  fileOf,
  formatOf,
} from '../../support/audio.ts';
import { fails } from '../../support/fails.ts';
import { needing } from '../../support/needs.ts';
import { chunk, fmt, int16, riff } from '../../support/riff.ts';

const withFfmpeg = needing(test, 'ffmpeg');
const DATA = int16(0, 16_384, -32_768, 32_767);
const SAMPLES = Float32Array.of(0, 0.5, -1, 32_767 / 32_768);

for (const codec of ['u8', 's16le', 's24le', 's32le', 'f32le', 'f64le', 'alaw', 'mulaw']) {
  withFfmpeg(`WAV of ${codec} equals ffmpeg's decoding`, async () => {
    const formats = [
      { channelCount: 1, sampleRate: 8000 },
      { channelCount: 2, sampleRate: 44_100 },
      { channelCount: 6, sampleRate: 192_000 },
    ];
    const paths = encodedAll(formats.map((format) => ['a.wav', `-c:a pcm_${codec}`, format]));
    assert.equal((await assertAllLikeFfmpeg(paths)).map(formatOf), formats);
  });
}

withFfmpeg("AIFF of every sample type equals ffmpeg's decoding", async () => {
  const codecs = 's8 u8 s16be s16le s24be s32be f32be f64be alaw mulaw'.split(' ');
  const tagged = '-write_id3v2 1 -metadata title=odd';
  const paths = encodedAll(codecs.map((codec) => [`${codec}.aiff`, `-c:a pcm_${codec} ${tagged}`]));
  for (const { sampleRate } of await assertAllLikeFfmpeg(paths)) assert.is(sampleRate, 44_100);
});

withFfmpeg('every A-law and µ-law code has the value that ffmpeg gives it', async () => {
  const codes = chunk(
    'data',
    Uint8Array.from({ length: 256 }, (_, i) => i),
  );
  for (const tag of [6, 7])
    await assertLikeFfmpeg(fileOf(riff(fmt({ tag, bits: 8 }), codes), 'a.wav'));
});

withFfmpeg('RF64, broadcast WAV, and files written to a pipe are read whole', async () => {
  await assertLikeFfmpeg(encoded('a.wav', '-rf64 always'));
  await assertLikeFfmpeg(encoded('a.wav', '-write_bext 1 -write_peak on'));
  for (const options of ['-f wav', '-f wav -rf64 always', '-f aiff']) {
    const { samples, warnings } = await decoded(encoded('-', options, { frames: 1001 }));
    assert.equal([samples.length, warnings], [2002, []], options);
  }
});

test('chunks of any size before and after the audio are passed over', async () => {
  const list = chunk('LIST', Buffer.from('INFOodd'));
  const art = chunk('id3 ', Buffer.alloc(700_001, 0xff));
  const pcm = await decoded(riff(chunk('JUNK', [1]), fmt(), list, art, chunk('data', DATA), list));
  assert.equal([pcm.samples, pcm.warnings], [SAMPLES, []]);
});

test('a length that a streaming writer left open reads to the end', async () => {
  // In turn: many recorders, ffmpeg, SoX, arecord and LAME.
  for (const size of [0, 0xffff_ffff, 0x7fff_f000, 0x8000_0000, 0x7fff_ffff]) {
    const pcm = await decoded(riff(fmt(), chunk('data', DATA, size)));
    assert.equal([pcm.samples, pcm.warnings], [SAMPLES, []], size.toString(16));
  }
});

test('a header that claims gigabytes gives what there is, and a warning', async () => {
  const pcm = await decoded(riff(fmt(), chunk('data', DATA, 3e9)));
  assert.equal(pcm.samples, SAMPLES);
  assert.match(pcm.warnings.join(), /ends early/);
});

test('12-bit samples fill the top of two bytes', async () => {
  const { samples } = await decoded(riff(fmt({ bits: 12 }), chunk('data', int16(0x7ff0, -0x4000))));
  assert.equal(samples, Float32Array.of(2047 / 2048, -0.5));
});

test('floats beyond full scale are kept, and those that are no number become silence', async () => {
  const data = Buffer.from(Float32Array.of(2.5, NaN, Infinity, -0.25).buffer);
  const { samples } = await decoded(riff(fmt({ tag: 3, bits: 32 }), chunk('data', data)));
  assert.equal(samples, Float32Array.of(2.5, 0, 0, -0.25));
});

test('a WAV header that cannot be right is refused with its fault', async () => {
  const data = chunk('data', DATA);
  for (const [bytes, code, message] of [
    [riff(fmt({ channelCount: 0 }), data), 'invalid_argument', /no channels/],
    [riff(fmt({ sampleRate: 0 }), data), 'invalid_argument', /no sample rate/],
    [riff(fmt({ bits: 0 }), data), 'invalid_argument', /no sample size/],
    [riff(fmt({ channelCount: 65_535 }), data), 'out_of_range', /65535 channels; the most is 64/],
    [riff(fmt({ sampleRate: 4e9 }), data), 'out_of_range', /4000000000 Hz/],
    [riff(fmt({ tag: 0x11 }), data), 'unsupported', /IMA ADPCM/],
    [riff(data, fmt()), 'invalid_argument', /no format chunk/],
    [riff(fmt()), 'invalid_argument', /ends before any audio/],
    [riff(fmt(), chunk('data', [])), 'invalid_argument', /no audio frames/],
    [riff(fmt(), chunk('data', []), chunk('LIST', DATA)), 'invalid_argument', /no audio frames/],
  ]) {
    await fails(decoded(bytes), code, message);
  }
});

withFfmpeg('an ID3 tag in front of a WAV file is passed over', async () => {
  const path = encoded('a.wav');
  const tag = Buffer.from('ID3\x03\0\0\0\0\0\x02\0\0', 'latin1');
  assert.equal(await decoded(Buffer.concat([tag, readFileSync(path)])), await decoded(path));
});

test.run();
