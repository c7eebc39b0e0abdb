import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertSamples, decoded, encodedAll, fileOf } from '../../support/audio.ts';
import { fails } from '../../support/fails.ts';
import { needing } from '../../support/needs.ts';
import { runProgram } from '../../support/processes.ts';
import { seeded } from '../../support/random.ts';
import { scratch } from '../../support/scratch.ts';

const withFfmpeg = needing(test, 'ffmpeg');
const SHORT_PAGES = '-page_duration 100000';
const FORMATS = {
  wav: '',
  aiff: '',
  mp3: '-write_xing 0',
  flac: '',
  ogg: SHORT_PAGES,
  opus: SHORT_PAGES,
  oga: SHORT_PAGES,
};

for (const [extension, options] of Object.entries(FORMATS)) {
  const lengths = [100_000, 12_000];
  let made;
  const make = () =>
    (made ??= encodedAll(
      lengths.map((frames) => [`a.${extension}`, options, { frames, sampleRate: 48_000 }]),
    ));
  const [long, short] = lengths.map((_, i) => () => readFileSync(make()[i]));

  withFfmpeg(`a truncated ${extension} file gives its start, and a warning`, async () => {
    const bytes = long();
    const whole = (await decoded(bytes)).samples;
    for (const share of [0.5, 0.77, 0.995]) {
      const path = fileOf(bytes.subarray(0, Math.floor(bytes.length * share)), 'cut');
      const { samples, warnings } = await decoded(path);
      assert.ok(samples.length > whole.length * (share - 0.2));
      assertSamples(samples, whole.subarray(0, samples.length));
      assert.is(warnings.length, 1);
      assert.match(warnings[0], /cut.* ends early/);
    }
  });

  if (!['wav', 'aiff'].includes(extension)) {
    withFfmpeg(`a hole in a ${extension} file is skipped, with a warning`, async () => {
      const bytes = long();
      const whole = (await decoded(bytes)).samples;
      const middle = bytes.length >> 1;
      const { samples, warnings } = await decoded(bytes.fill(0, middle, middle + 1500));
      assert.equal(warnings, ['the audio data is damaged; what could not be decoded was skipped']);
      assert.ok(samples.length > whole.length * 0.8);
      assertSamples(samples.subarray(0, 20_000), whole.subarray(0, 20_000));
      assertSamples(samples.subarray(-20_000), whole.subarray(-20_000), 1e-3);
    });
  }

  withFfmpeg(`seeded damage to a ${extension} file never prints, hangs or looks like a bug`, () => {
    const [random, original] = [seeded(1), short()];
    const paths = Array.from({ length: 150 }, (_, round) => {
      const bytes = Buffer.from(original);
      const reach = random.pick([64, 512, bytes.length]);
      for (let n = 1 + random.below(6); n > 0; n--) bytes[random.below(reach)] = random.below(256);
      return fileOf(round % 4 === 0 ? bytes.subarray(0, random.below(reach)) : bytes);
    });
    const { status, stdout, stderr } = runProgram(
      `import { readFileSync } from 'node:fs';
       import { GroovelogError, streamAudio } from 'groovelog/audio';
       const outcomes = new Set();
       for (const path of process.argv.slice(1)) {
         try {
           for await (const { samples } of streamAudio(readFileSync(path))) {
             outcomes.add(samples.every(Number.isFinite) ? 'audio' : 'not finite');
           }
         } catch (error) {
           const isExpected = ['invalid_argument', 'unsupported', 'out_of_range'].includes(error.code);
           outcomes.add(error instanceof GroovelogError && isExpected ? 'refused' : error.stack);
         }
       }
       console.log([...outcomes].sort().join());`,
      paths,
    );
    assert.equal([status, stdout, stderr], [0, 'audio,refused\n', '']);
  });
}

test('what is no audio is refused by name', async () => {
  const random = seeded(1);
  const noise = Uint8Array.from({ length: 3e6 }, () => random.below(256));
  await fails(decoded(scratch('gone.mp3')), 'not_found', /gone\.mp3/);
  await fails(decoded(dirname(scratch('a'))), 'invalid_argument', /folder/);
  await fails(decoded(fileOf('', 'empty.wav')), 'invalid_argument', /empty\.wav.*it is empty/);
  for (const bytes of ['words', noise, Buffer.alloc(3e6), Buffer.alloc(3e6, 0xff)]) {
    await fails(
      decoded(fileOf(bytes, 'a.mp3')),
      'unsupported',
      /a\.mp3.*not in a known audio format/,
    );
  }
});

test.run();
