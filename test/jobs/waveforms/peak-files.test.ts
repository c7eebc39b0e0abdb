import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { generateWaveforms } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import WaveformData from 'waveform-data';
import { assertSamples, encoded, encodedAll, fileOf, signal } from '../../support/audio.ts';
import { ffmpegDecode, ffmpegDecodeAll } from '../../support/ffmpeg.ts';
import { needing, SONGS } from '../../support/needs.ts';
import { naivePeaks } from '../../support/peaks.ts';
import { chunk, fmt, int16, riff } from '../../support/riff.ts';
import { scratch } from '../../support/scratch.ts';

/** What `waveform-data` reads from a file, with the numbers in the file's order. */
function readPeaks(path) {
  const bytes = readFileSync(path);
  const peaks = WaveformData.create(
    path.endsWith('json') ? JSON.parse(bytes) : new Uint8Array(bytes).buffer,
  );
  const channels = Array.from({ length: peaks.channels }, (_, i) => peaks.channel(i));
  const values = Array.from({ length: peaks.length }, (_, i) =>
    channels.flatMap((channel) => [channel.min_sample(i), channel.max_sample(i)]),
  ).flat();
  return { header: [peaks.sample_rate, peaks.scale, peaks.bits, peaks.channels], values };
}

async function drawn(path, options = {}) {
  const [output, results] = [scratch(), []];
  await generateWaveforms(path, output, {
    format: 'dat',
    ...options,
    onResult: (r) => results.push(r),
  });
  const [{ error, warnings }] = results;
  assert.is(error, undefined);
  const pathOf = (suffix) => join(output, basename(path) + suffix);
  return { warnings, pathOf, read: (suffix = '.dat') => readPeaks(pathOf(suffix)) };
}

const pcmWav = (values, format, name = 'a.wav') =>
  fileOf(riff(fmt(format), chunk('data', Buffer.from(Int16Array.from(values).buffer))), name);

test('every zoom level, width and channel layout equals the naive peaks, as .dat and JSON', async () => {
  for (const channelCount of [1, 2, 6]) {
    const values = new Int16Array(signal(150_001, channelCount).map((sample) => sample * 60_000));
    values.set([-32_768, 32_767], 999);
    const path = pcmWav(values, { channelCount });
    const samples = new Float32Array(values).map((value) => value / 32_768);
    for (const [bits, splitChannels] of [
      [16, false],
      [8, false],
      [16, true],
    ]) {
      const levels = [7, 256, 512, 200_000];
      const { read } = await drawn(path, {
        format: ['dat', 'json'],
        pcmPerPixel: levels,
        bits,
        splitChannels,
      });
      for (const pcmPerPixel of levels) {
        const peaks = read(`.${pcmPerPixel}.dat`);
        assert.equal(peaks.header, [44_100, pcmPerPixel, bits, splitChannels ? channelCount : 1]);
        assertSamples(
          peaks.values,
          naivePeaks(samples, channelCount, { pcmPerPixel, bits, splitChannels }),
        );
        assert.equal(read(`.${pcmPerPixel}.json`), peaks);
      }
    }
  }
});

needing(test, 'ffmpeg')(
  '16-bit stereo has the same peaks in either byte order, beside tiles or alone',
  async () => {
    for (const path of ['a.wav', 'a.aiff'].map((name) => encoded(name, '', { frames: 140_001 }))) {
      for (const format of [['dat'], ['dat', 'webp']]) {
        const { read } = await drawn(path, { format });
        assertSamples(read().values, naivePeaks(ffmpegDecode(path), 2), 0, path);
      }
    }
  },
);

test('a small file has exactly these bytes', async () => {
  const path = pcmWav([100, -700, 300, 511, -257], { channelCount: 1, sampleRate: 8000 });
  const { pathOf } = await drawn(path, { format: ['dat', 'json'], pcmPerPixel: 2, bits: 8 });
  const header = Buffer.from(Int32Array.of(1, 1, 8000, 2, 3).buffer);
  assert.equal(
    readFileSync(pathOf('.dat')),
    Buffer.concat([header, Buffer.from([-2, 0, 1, 1, -1, -1])]),
  );
  assert.equal(JSON.parse(readFileSync(pathOf('.json'))), {
    version: 2,
    channels: 1,
    sample_rate: 8000,
    samples_per_pixel: 2,
    bits: 8,
    length: 3,
    data: [-2, 0, 1, 1, -1, -1],
  });
});

test('a time range is cut to the frame', async () => {
  const ramp = Array.from({ length: 16_000 }, (_, i) => i);
  const path = pcmWav(ramp, { channelCount: 1, sampleRate: 8000 });
  const { read } = await drawn(path, { start: 0.5, end: 1.25, pcmPerPixel: 4000 });
  assert.equal(read().values, [4000, 7999, 8000, 9999]);
});

test('odd chunks, a clip shorter than a pixel and a header that claims gigabytes are drawn', async () => {
  const [mono, data] = [fmt({ channelCount: 1 }), int16(5, -9, 3)];
  const odd = await drawn(
    fileOf(riff(chunk('LIST', 'INFOx'), mono, chunk('junk', 'abc'), chunk('data', data))),
  );
  assert.equal([odd.read().values, odd.warnings], [[-9, 5], []]);
  const huge = await drawn(fileOf(riff(mono, chunk('data', data, 3e9))), {
    format: ['dat', 'png', 'webp'],
  });
  assert.equal(huge.read().values, [-9, 5]);
  assert.match(huge.warnings.join(), /ends early/);
});

needing(test, 'ffmpeg')(
  "ordinary files of every kind have the peaks of ffmpeg's samples",
  async () => {
    const files = [
      ['-', '-f wav'],
      ['a.wav', '-rf64 always -c:a pcm_s24le'],
      ['six.WAV', '', { channelCount: 6, sampleRate: 192_000 }],
      ['曲 é.flac', '', { sampleRate: 8000 }],
      ['really-mp3.wav', '-f mp3 -q:a 3'],
      // ffmpeg keeps the padding of a Vorbis file that has only one page of audio.
      ['a.ogg', '', { frames: 60_001 }],
      ['a.m4a'],
    ];
    const paths = encodedAll(files);
    for (const [i, samples] of ffmpegDecodeAll(paths).entries()) {
      const [path, channelCount] = [paths[i], files[i][2]?.channelCount ?? 2];
      const { read, warnings } = await drawn(path, { splitChannels: true });
      assert.equal(warnings, []);
      assertSamples(
        read().values,
        naivePeaks(samples, channelCount, { splitChannels: true }),
        1,
        path,
      );
    }
  },
);

needing(test, 'ffmpeg')('a file that is cut short gives what it has, with a warning', async () => {
  const names = ['a.wav', 'a.flac', 'a.mp3', 'a.ogg'];
  for (const path of encodedAll(names.map((name) => [name, '', { frames: 200_000 }]))) {
    const name = basename(path);
    const bytes = readFileSync(path);
    const whole = (await drawn(path)).read().values;
    const cut = await drawn(fileOf(bytes.subarray(0, (bytes.length * 0.7) | 0), name));
    const values = cut.read().values.slice(0, -2);
    assert.ok(values.length > 0.4 * whole.length && values.length < 0.8 * whole.length, name);
    assertSamples(values, whole.slice(0, values.length), 0, name);
    assert.match(cut.warnings.join(), /ends early/);
  }
});

needing(
  test,
  'ffmpeg',
  'songs',
)("a real song has the peaks of ffmpeg's samples", async () => {
  const path = `${SONGS}/Feelings/song.ogg`;
  assertSamples((await drawn(path)).read().values, naivePeaks(ffmpegDecode(path), 2), 1);
});

test.run();
