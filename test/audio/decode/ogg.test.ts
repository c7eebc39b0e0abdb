import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  assertAllLikeFfmpeg,
  assertLikeFfmpeg,
  decoded,
  encoded,
  encodedAll,
  joined,
} from '../../support/audio.ts';
import { fails } from '../../support/fails.ts';
import { ffmpeg } from '../../support/ffmpeg.ts';
import { needing, SONGS } from '../../support/needs.ts';
import { scratch } from '../../support/scratch.ts';

const withFfmpeg = needing(test, 'ffmpeg');
const CODECS = [
  { name: 'Vorbis', options: '-c:a libvorbis', sampleRate: 44_100, tolerance: 1e-5 },
  { name: 'Opus', options: '-c:a libopus', sampleRate: 48_000, tolerance: 1e-3 },
];

for (const { name, options, sampleRate, tolerance } of CODECS) {
  const make = (format, more = '') =>
    encoded('a.ogg', `${options} ${more}`, { sampleRate, ...format });

  withFfmpeg(`${name} lines up with ffmpeg in every channel layout`, async () => {
    const layouts = { 3: '-af channelmap=0|1|2:3.0', 4: '-af channelmap=0|1|2|3:quad' };
    const counts = [1, 2, 3, 4, 5, 6, 7, 8];
    const paths = encodedAll(
      counts.map((channelCount) => [
        `${channelCount}.ogg`,
        `${options} ${layouts[channelCount] ?? ''}`,
        { sampleRate, channelCount, frames: 60_001 },
      ]),
    );
    const pcms = await assertAllLikeFfmpeg(paths, tolerance);
    assert.equal(
      pcms.map(({ samples }) => samples.length / 60_001),
      counts,
    );
  });

  withFfmpeg(`a short ${name} clip keeps its length`, async () => {
    for (const frames of [1, 100, 960, 5000]) {
      const { samples, warnings } = await decoded(make({ frames }));
      assert.equal([samples.length / 2, warnings], [frames, []]);
    }
  });

  withFfmpeg(`chained ${name} streams play in turn, until their format changes`, async () => {
    const [a, b, mono] = [{ frames: 9000 }, { frames: 7001 }, { channelCount: 1 }].map((format) =>
      readFileSync(make(format)),
    );
    const expected = joined([(await decoded(a)).samples, (await decoded(b)).samples]);
    const chain = await decoded(Buffer.concat([a, b]));
    assert.equal([chain.samples, chain.warnings], [expected, []]);
    const changing = await decoded(Buffer.concat([a, b, mono]));
    assert.equal(changing.samples, expected);
    assert.match(changing.warnings.join(), /changes its format/);
  });

  withFfmpeg(`${name} comments that span pages change nothing`, async () => {
    const tagged = make({}, `-metadata comment=${'x'.repeat(120_000)}`);
    assert.equal(await decoded(tagged), await decoded(make({})));
  });

  withFfmpeg(`${name} that starts in the middle of a broadcast lines up with ffmpeg`, async () => {
    await assertLikeFfmpeg(make({ frames: 100_000 }, '-output_ts_offset 1000'), tolerance);
  });
}

withFfmpeg('Vorbis lines up with ffmpeg at low and high rates', async () => {
  const rates = [8000, 22_050, 96_000, 192_000];
  const paths = encodedAll(
    rates.map((sampleRate) => [
      `${sampleRate}.ogg`,
      '',
      { sampleRate, frames: Math.floor(sampleRate * 1.3) },
    ]),
  );
  const pcms = await assertAllLikeFfmpeg(paths, 1e-5);
  assert.equal(
    pcms.map(({ sampleRate }) => sampleRate),
    rates,
  );
});

withFfmpeg('Opus speech, and its shortest and longest packets, line up with libopus', async () => {
  const libopus = ['-request_sample_fmt', 'flt', '-c:a', 'libopus'];
  for (const options of [
    '-b:a 12k -application voip',
    '-frame_duration 2.5',
    '-frame_duration 120',
  ]) {
    const path = encoded('a.opus', options, { sampleRate: 16_000 });
    assert.is((await assertLikeFfmpeg(path, 1e-3, ...libopus)).sampleRate, 48_000);
  }
});

withFfmpeg('the audio is found beside a video stream', async () => {
  const [audio, film, silent] = [encoded('a.ogg'), scratch('a.ogv'), scratch('b.ogv')];
  const video = ['-f', 'lavfi', '-i', 'testsrc=d=1:s=64x64'];
  ffmpeg(...video, '-i', audio, '-c:a', 'copy', film);
  await assertLikeFfmpeg(film, 1e-5);
  ffmpeg(...video, silent);
  await fails(decoded(silent), 'unsupported', /Theora/);
});

needing(
  test,
  'ffmpeg',
  'songs',
)('a real song lines up with ffmpeg', async () => {
  await assertLikeFfmpeg(`${SONGS}/Feelings/song.ogg`, 1e-5);
});

test.run();
