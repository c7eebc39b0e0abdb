import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { mixdown, mixdownToFile } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { ffmpeg, ffmpegDecode } from '../support/ffmpeg.ts';
import { inBlocks } from '../support/mixing.ts';
import { needing, SONGS } from '../support/needs.ts';
import { wavFile, withEditor } from '../support/project.ts';
import { seeded } from '../support/random.ts';
import { scratch } from '../support/scratch.ts';

/** Every sample tells which frame and channel it is, and sums of a few are exact. */
const ramp = (frame, channel) => (frame < 100_000 ? (frame + 1) * (channel ? -1 : 1) : 0) / 2 ** 20;
const RAMP = await wavFile(100_000, ramp);
const ONES = await wavFile(200_000, () => 1);

const play = (deck, at, until) => [
  { type: 'load', deck, at, title: 'A' },
  { type: 'unload', deck, at: until },
];
const volume = (at, until, gain) => ({ type: 'volume', deck: 1, at, until, gain });
const left = ({ samples }) => samples.filter((_, i) => i % 2 === 0);

function trackOf(rows, { path = RAMP, bpm = 120, firstBeat = 0, tempoMap = [] } = {}) {
  return withEditor(async (editor) => {
    await editor.addMusic({ title: 'A', path, bpm, firstBeat });
    await editor.music('A').addAll(tempoMap);
    await editor.mix.addAll([{ type: 'tempo', at: 0, bpm }, ...rows]);
    return editor.render('Set');
  });
}

function assertSame(actual, expected, tolerance = 0) {
  assert.is(actual.length, expected.length);
  const at = actual.findIndex((sample, i) => !(Math.abs(sample - expected[i]) <= tolerance));
  assert.is(at, -1, `sample ${at} is ${actual[at]}, not ${expected[at]}`);
}

test('random loads, pauses and cues agree with a frame-by-frame model, at any block size', async () => {
  const [bpm, firstBeat] = [127, 1234];
  const frameAt = (beats) => Math.round((beats * 2_880_000) / bpm);
  for (let seed = 1; seed <= 6; seed++) {
    const random = seeded(seed);
    const rows = [];
    for (let deck = 1; deck <= 1 + (seed % 3); deck++) {
      let thirds = random.below(4);
      for (const type of [
        'load',
        'cue',
        'pause',
        'cue',
        'cue',
        'unload',
        'load',
        'pause',
        'unload',
      ]) {
        const extra = { load: { title: 'A' }, cue: { frame: random.below(105_000) } }[type];
        rows.push({ type, deck, at: (thirds += 1 + random.below(3)) / 3, ...extra });
      }
    }
    const expected = new Float32Array(2 * Math.max(...rows.map(({ at }) => frameAt(at))));
    for (const [i, { type, at, frame = firstBeat }] of rows.entries()) {
      if (type !== 'load' && type !== 'cue') continue;
      for (let now = frameAt(at); now < frameAt(rows[i + 1].at); now++) {
        for (const side of [0, 1])
          expected[2 * now + side] += ramp(frame + now - frameAt(at), side);
      }
    }

    const track = await trackOf(rows, { bpm, firstBeat });
    assertSame((await mixdown(track)).samples, expected);
    assertSame(await inBlocks(track, 50 + random.below(999)), expected);
  }
});

test('a tempo change that the music shares needs no stretch, and moves later rows', async () => {
  const rows = [...play(1, 0, 3), { type: 'tempo', at: 1, bpm: 90 }];
  const pcm = await mixdown(await trackOf(rows, { tempoMap: [{ at: 1, bpm: 90 }] }));
  assertSame(
    left(pcm),
    Array.from({ length: 24_000 + 64_000 }, (_, frame) => ramp(frame, 0)),
  );
});

test('volume acts inside its span only, multiplies, and is smooth within 5 ms', async () => {
  const rows = [...play(1, 0, 5), volume(1, 3, 0.5), volume(2, 4, 0.25)];
  const gain = left(await mixdown(await trackOf(rows, { path: ONES })));
  const levels = (from, to) => [...new Set(gain.subarray(from, to))];
  assert.equal(levels(0, 24_000), [1]);
  assert.equal(levels(24_240, 48_000), [0.5]);
  assert.equal(levels(48_240, 71_760), [0.125]);
  assert.equal(levels(72_000, 95_760), [0.25]);
  assert.equal(levels(96_000), [1]);
  assert.ok(gain.every((value, i) => i === 0 || Math.abs(value - gain[i - 1]) < 0.004));
});

test('a fade follows its curve to the edges, and without until runs to the unload', async () => {
  const rows = [
    ...play(1, 0, 2),
    volume(0, 1, { shape: 'linear', points: [0, 0.5] }),
    volume(1, undefined, { shape: 'linear', points: [0.5, 0] }),
  ];
  const expected = Array.from({ length: 48_000 }, (_, i) => 0.5 - Math.abs(i / 48_000 - 0.5));
  assertSame(left(await mixdown(await trackOf(rows, { path: ONES }))), expected, 1e-6);
});

test('a range is cut to the mix, and one that makes no sense is refused', async () => {
  const track = await trackOf(play(1, 0, 4));
  assertSame(
    left(await mixdown(track, { from: 3, to: 9 })),
    Array.from({ length: 24_000 }, (_, i) => ramp(72_000 + i, 0)),
  );
  await fails(mixdown(track, { from: 5 }), 'out_of_range', /from \(5\) is past the end.*beat 4/);
  await fails(mixdown(track, { from: 2, to: 1 }), 'invalid_argument', /to \(1\) is before/);
  await fails(mixdown({}), 'invalid_argument', /title is missing/);
});

needing(test, 'ffmpeg')(
  'decks are summed with no limiter, and integers report clipping',
  async () => {
    const track = await trackOf([...play(1, 0, 2), ...play(2, 1, 2)], { path: ONES });
    const path = scratch('new/mix.wav');
    assert.equal(await mixdownToFile(track, path, { bits: 32 }), {
      frames: 48_000,
      peak: 2,
      clippedSamples: 0,
    });
    assertSame(ffmpegDecode(path), (await mixdown(track)).samples);
    assert.is((await mixdownToFile(track, path, { bits: 24 })).clippedSamples, 48_000);
    assertSame(ffmpegDecode(path), new Float32Array(96_000).fill(1), 2 ** -23);
  },
);

test('a mixdown that fails or is cancelled leaves the old file, and no other', async () => {
  const source = await wavFile(100);
  const track = await trackOf(play(1, 0, 20_000), { path: source });
  await fails(mixdownToFile(track, source), 'invalid_argument', /is the audio of music "A"/);
  const path = scratch('mix.wav');
  writeFileSync(path, 'old');
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort('stop') };
  assert.is(await mixdownToFile(track, path, options).catch((reason) => reason), 'stop');
  rmSync(source);
  await fails(mixdownToFile(track, path), 'not_found', /music\.wav/);
  assert.equal([readdirSync(dirname(path)), readFileSync(path, 'utf8')], [['mix.wav'], 'old']);
});

needing(
  test,
  'ffmpeg',
  'songs',
)("a 44.1 kHz song matches ffmpeg's resampling", async () => {
  const path = scratch('song.flac');
  ffmpeg('-ss', 60, '-t', 5, '-i', `${SONGS}/Feelings/song.ogg`, path);
  const { samples } = await mixdown(await trackOf(play(1, 0, 8), { path }));
  const bytes = ffmpeg(
    '-i',
    path,
    '-af',
    'aformat=flt,aresample=48000:resampler=soxr',
    '-f',
    'f32le',
    '-',
  );
  let [error, power] = [0, 0];
  for (const [i, sample] of samples.entries()) {
    error += (sample - bytes.readFloatLE(4 * i)) ** 2;
    power += sample ** 2;
  }
  // A shift of one frame would give about −15 dB.
  assert.ok(10 * Math.log10(error / power) < -60, `${10 * Math.log10(error / power)} dB`);
});

test.run();
