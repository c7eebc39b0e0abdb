// The native decoder against two others, on what encoders seldom write. Each has faults of its own, so
// each is asked only about what it gets right.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertSamples, decoded, fileOf } from '../../support/audio.ts';
import { onBackend } from '../../support/backends.ts';
import { ffmpegDecodeAll } from '../../support/ffmpeg.ts';
import { craftedMp3, TABLES } from '../../support/mp3-frames.ts';
import { needing } from '../../support/needs.ts';

const DECODE_ALL = `async ({ streamAudio }, files) => {
  const all = [];
  for (const file of files) {
    const chunks = [];
    for await (const { samples } of streamAudio(file)) chunks.push(...samples);
    all.push(Float32Array.from(chunks));
  }
  return all;
}`;

const crossed = (rates, stereos, rest) =>
  rates.flatMap((sampleRate) => stereos.map((stereo) => ({ sampleRate, stereo, ...rest })));

async function assertClose(options, bytes, expected) {
  const { samples, warnings } = await decoded(bytes);
  const peak = expected.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  assert.ok(peak > 1e-4, 'the frames are not silent');
  assert.equal(warnings, []);
  assertSamples(samples, expected, 1e-5 * peak, JSON.stringify(options));
}

needing(test, 'native')('every table, rate and stereo mode decodes as mpg123 does it', async () => {
  const rates = [44_100, 48_000, 32_000, 22_050, 24_000, 16_000, 11_025, 12_000, 8000];
  const cases = [
    ...TABLES.map((table) => ({ tables: [table, 1] })),
    { hasChecksum: true },
    ...crossed(rates, [0, 1, 2, 3]),
    ...crossed(rates, [0, 2], { blocks: 'short' }),
  ].map((options) => ({ ...options, frames: 10 }));
  const files = cases.map(craftedMp3);
  for (const [i, expected] of onBackend('js', DECODE_ALL, files).entries()) {
    await assertClose(cases[i], files[i], expected);
  }
});

needing(
  test,
  'native',
  'ffmpeg',
)('short and mixed blocks decode as ffmpeg does it', async () => {
  const cases = ['short', 'mixed'].flatMap((blocks) =>
    crossed([44_100, 48_000, 22_050, 11_025], [0, 3], { blocks }),
  );
  const files = cases.map((options) => craftedMp3(options));
  const paths = files.map((bytes) => fileOf(bytes));
  for (const [i, expected] of ffmpegDecodeAll(paths, '-f', 'mp3').entries()) {
    await assertClose(cases[i], files[i], expected);
  }
});

test.run();
