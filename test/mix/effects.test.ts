import { decodeAudio } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertSamples } from '../support/audio.ts';
import { EVERY_MIX_ROW } from '../support/every-row.ts';
import { ffmpeg } from '../support/ffmpeg.ts';
import {
  attacksIn,
  BEAT,
  below,
  decibels,
  linear,
  mixed,
  near,
  noiseFile,
  peakOf,
  RATE,
  rmsOf,
  roughnessOf,
  side,
  sine,
  toneIn,
  tonesFile,
} from '../support/mixing.ts';
import { needing } from '../support/needs.ts';
import { wavFile } from '../support/project.ts';

const NOISE = await noiseFile(8);
const LOW = await tonesFile(8, [97]);
const STEADY = await wavFile(16 * BEAT, () => 0.5);
const IMPULSE = await wavFile(8 * BEAT, (frame) => (frame === BEAT ? 0.5 : 0));
const SPANNED = EVERY_MIX_ROW.filter((row) => 'until' in row).map((row) =>
  row.frame ? { ...row, frame: 300_000 } : row,
);

/** Gives the gain in dB at a frequency, from the response to an impulse. */
async function responseOf(...rows) {
  const { left } = await mixed(
    IMPULSE,
    rows.map((row) => ({ at: 0, ...row })),
    { beats: 3 },
  );
  return (hz) => {
    let [re, im] = [0, 0];
    for (let i = BEAT; i < left.length; i++) {
      re += left[i] * Math.cos((2 * Math.PI * hz * i) / RATE);
      im += left[i] * sine(hz, i);
    }
    return decibels(Math.hypot(re, im) / 0.5);
  };
}

test('each row changes its span and no other sample, stretched or not, and has no click at its edges', async () => {
  for (const bpm of [120, 126]) {
    const options = { beats: 10, bpm, music: { firstBeat: 5 * BEAT } };
    const [from, to] = [4, 8].map((beat) => Math.round((beat * 60 * RATE) / bpm));
    const plain = (await mixed(NOISE, [], options)).samples;
    for (const row of SPANNED) {
      const { samples } = await mixed(NOISE, [row], options);
      const change = samples.map((sample, i) => sample - plain[i]);
      assert.equal([peakOf(change, 0, 2 * from), peakOf(change, 2 * to)], [0, 0], row.type);
      assert.ok(rmsOf(change, 2 * from, 2 * to) > 0.01, row.type);
      below(roughnessOf((await mixed(LOW, [row], options)).left), 1e-3, `${row.type}: roughness`);
    }
  }
});

test('a wet of 0 changes nothing, and a half is half way', async () => {
  const plain = (await mixed(NOISE, [])).samples;
  for (const row of SPANNED.filter((each) => 'wet' in each)) {
    const [none, half, all] = await Promise.all(
      [0, 0.5, 1].map((wet) => mixed(NOISE, [{ ...row, wet }])),
    );
    assertSamples(none.samples, plain, 0, row.type);
    assertSamples(
      half.samples,
      all.samples.map((sample, i) => (sample + plain[i]) / 2),
      1e-6,
      row.type,
    );
  }
});

test('the filter is 3 dB down at its cutoff, and falls 72 dB an octave', async () => {
  const warped = (hz) => Math.tan((Math.PI * hz) / RATE);
  for (const hz of [100, 1000, 9000]) {
    for (const [mode, sign] of [
      ['lowpass', 1],
      ['highpass', -1],
    ]) {
      const gainAt = await responseOf({ type: 'filter', mode, hz });
      for (const ratio of [0.5, 0.8, 1, 1.25, 2]) {
        const expected = -10 * Math.log10(1 + (warped(hz * ratio) / warped(hz)) ** (24 * sign));
        near(
          gainAt(hz * ratio),
          expected,
          expected < -80 ? 1 : 0.02,
          `${mode} ${hz} Hz × ${ratio}`,
        );
      }
    }
  }
});

test('a sweep follows its curve, with no zipper noise', async () => {
  const tone = await tonesFile(4, [1000]);
  const { left } = await mixed(tone, [
    { type: 'filter', at: 0, mode: 'lowpass', hz: linear(1500, 500) },
  ]);
  near(decibels(peakOf(left, 4 * BEAT - 30, 4 * BEAT + 30) / 0.5), -3, 0.3, 'half way');
  const fast = { shape: 'cosine', points: [0, 1, 0, 1, 0] };
  const scaled = (low, high) => ({
    ...fast,
    points: fast.points.map((x) => low + x * (high - low)),
  });
  for (const row of [
    { type: 'filter', mode: 'lowpass', hz: scaled(60, 8000) },
    { type: 'eq', band: 'low', db: scaled(-40, 6) },
    { type: 'volume', gain: fast },
    { type: 'distortion', drive: scaled(0, 0.1) },
    { type: 'robot', hz: 30, wet: fast },
  ]) {
    const { left: swept } = await mixed(LOW, [{ at: 1, until: 2, ...row }]);
    below(roughnessOf(swept, BEAT + 300, 2 * BEAT - 300), 1e-4, row.type);
  }
});

test('each band of the equalizer reaches its gain, and leaves the others alone', async () => {
  const centres = { low: 40, mid: 2125, high: 16_000 };
  for (const [band, hz] of Object.entries(centres)) {
    for (const db of [-40, -12, 0, 6, 12]) {
      const gainAt = await responseOf({ type: 'eq', band, db });
      near(gainAt(hz), db, 0.05, `${band} at ${db} dB`);
      for (const other of Object.values(centres))
        if (other !== hz) near(gainAt(other), 0, 0.4, `${band} at ${other} Hz`);
    }
  }
  const killed = (band) => responseOf({ type: 'eq', band, db: -120 });
  near((await killed('low'))(250), -3, 0.05, 'the low corner');
  near((await killed('high'))(4000), -3, 0.05, 'the high corner');
  const notch = await killed('mid');
  const inside = Array.from({ length: 160 }, (_, i) => 25 * i).filter((hz) => notch(hz) < -3.01);
  near(25 * inside.length, 1875, 30, 'the width');
});

test('rows that lie end to end, or that meet a load or an unload, let no dry sound through', async () => {
  for (const row of [
    { type: 'filter', mode: 'highpass', hz: 2000 },
    { type: 'eq', band: 'low', db: -60 },
  ]) {
    const changed = row.hz ? { hz: linear(1500, 3000) } : { db: linear(-50, -60) };
    const { left } = await mixed(
      LOW,
      [
        { ...row, at: 0, until: 2.3 },
        { ...row, ...changed, at: 2.3 },
      ],
      { beats: 4.2 },
    );
    below(peakOf(left, 2000), 0.015, row.type);
    below(peakOf(left, 0, 2000), 0.1, `${row.type} at the load`);
  }
});

test('distortion is a gain and a cubic soft clip', async () => {
  const { left } = await mixed(LOW, [{ type: 'distortion', at: 0, drive: 0.25 }]);
  const clipped = left.map((_, i) => Math.max(-1, Math.min(1, 0.5 * sine(97, i) * Math.sqrt(10))));
  assertSamples(
    left,
    clipped.map((x) => x - x ** 3 / 3),
    1e-6,
  );
});

test('the compressor follows its curve, and its times', async () => {
  const levels = [-40, -23, -20, -17, -10, 0];
  const stairs = await wavFile(
    6 * BEAT,
    (frame, channel) =>
      (10 ** (levels[Math.floor(frame / BEAT)] / 20) * sine(1000, frame)) / (1 + channel),
  );
  const row = { type: 'compressor', at: 0, thresholdDb: -20, attackMs: 5, releaseMs: 200 };
  for (const [strength, kneeDb] of [
    [0.75, 0],
    [0.5, 12],
    [1, 0],
  ]) {
    const { left, right } = await mixed(stairs, [{ ...row, strength, kneeDb }], { beats: 6 });
    levels.forEach((level, i) => {
      const over = level + 20;
      const bent =
        Math.abs(over) < kneeDb / 2 ? (over + kneeDb / 2) ** 2 / (2 * kneeDb) : Math.max(0, over);
      near(
        decibels(peakOf(left, (i + 0.8) * BEAT, (i + 1) * BEAT)),
        level - strength * bent,
        0.05,
        `${level} dB`,
      );
    });
    assertSamples(
      right,
      left.map((sample) => sample / 2),
      1e-7,
    );
  }
  const step = await wavFile(4 * BEAT, (frame) => (frame >= BEAT && frame < 2 * BEAT ? 1 : 0.01));
  const { left } = await mixed(step, [{ ...row, strength: 1, kneeDb: 0 }], { beats: 4 });
  near(decibels(left[BEAT + 240]), -20 * (1 - 1 / Math.E), 0.1, 'after the attack time');
  near(decibels(left[2 * BEAT + 9600] / 0.01), -20 / Math.E, 0.3, 'after the release time');
});

test('an echo repeats on time and decays by its feedback, even after the unload', async () => {
  const other = [
    { type: 'load', deck: 2, at: 5.5, title: 'A' },
    { type: 'unload', deck: 2, at: 6 },
  ];
  for (const [bpm, delay] of [
    [undefined, BEAT],
    [400, 7200],
  ]) {
    const echo = { type: 'echo', at: 1, until: 4.5, wet: 0.8, feedback: 0.6, bpm };
    const { left } = await mixed(IMPULSE, [echo, ...other], { beats: 2 });
    const expected = new Float32Array(6 * BEAT).fill(0.5, BEAT, BEAT + 1);
    for (let n = 1; BEAT + n * delay < 4.5 * BEAT; n++)
      expected[BEAT + n * delay] = 0.4 * 0.6 ** (n - 1);
    assertSamples(left, expected, 1e-6);
  }
});

test("an echo with no bpm follows the mix's tempo, with no click", async () => {
  const rows = [
    { type: 'echo', at: 0, wet: 1, feedback: 0.5 },
    { type: 'tempo', at: 2.5, bpm: 160 },
  ];
  const gaps = attacksIn((await mixed(IMPULSE, rows)).left, 0.01).map(
    (at, i, all) => at - all[i - 1],
  );
  assert.equal([gaps[1], ...gaps.slice(-3)], [BEAT, 18_000, 18_000, 18_000]);
  const music = { rows: [{ at: 2.5, bpm: 160 }] };
  below(roughnessOf((await mixed(LOW, [{ ...rows[0], at: 0.3 }, rows[1]], { music })).left), 1e-3);
});

test('the trim comes before an echo, and the fader after it', async () => {
  const echo = { type: 'echo', at: 0, wet: 1, feedback: 0 };
  const repeatWith = async (stage) =>
    (await mixed(IMPULSE, [echo, { type: 'volume', at: 1.5, gain: 0.5, stage }])).left[2 * BEAT];
  assert.equal(
    [await repeatWith('trim'), await repeatWith('fader'), await repeatWith()],
    [0.5, 0.25, 0.25],
  );
});

test('the gate is open for its duty, from each cycle on, through a tempo change', async () => {
  for (const duty of [0, 0.1, 0.5, 0.9, 1]) {
    const { left } = await mixed(STEADY, [{ type: 'trance', at: 0, wet: 1, bpm: 480, duty }], {
      beats: 2,
    });
    near(left.reduce((sum, sample) => sum + sample) / left.length / 0.5, duty, 1e-4, 'the mean');
    if (duty > 0 && duty < 1) assert.equal([left[6000], left[6000 + 6000 * duty]], [0.5, 0]);
  }
  const change = { at: 2, bpm: 90 };
  const rows = [
    { type: 'trance', at: 0, wet: 1, duty: 0.25 },
    { type: 'tempo', ...change },
  ];
  const { left } = await mixed(STEADY, rows, { beats: 4.5, music: { rows: [change] } });
  const openings = attacksIn(left, 0.4999);
  [0, BEAT, 2 * BEAT, 80_000, 112_000].forEach((frame, i) => near(openings[i], frame, 2));
});

test('the ring modulator leaves two side bands, and no carrier or tone', async () => {
  const { left } = await mixed(
    await tonesFile(2, [1000]),
    [{ type: 'robot', at: 0, wet: 1, hz: 130 }],
    { beats: 2 },
  );
  for (const [hz, level] of [
    [870, 0.25],
    [1130, 0.25],
    [1000, 0],
    [130, 0],
  ])
    near(toneIn(left, hz).level, level, 1e-5, `${hz} Hz`);
});

test('the panner swings once a cycle, as far as its depth', async () => {
  const { left, right } = await mixed(STEADY, [
    { type: 'panner', at: 0, wet: 1, bpm: 60, depth: 1 },
  ]);
  const quarters = (mono) => [0, 1, 2, 3, 4, 5].map((i) => Math.round(200 * mono[(i * RATE) / 4]));
  assert.equal(
    [quarters(left), quarters(right)],
    [
      [100, 0, 100, 100, 100, 0],
      [100, 100, 100, 0, 100, 100],
    ],
  );
  const half = await mixed(STEADY, [{ type: 'panner', at: 0, wet: 1, depth: 0.5 }]);
  near(decibels(half.left[BEAT / 4] / 0.5), -3.01, 0.01);
});

test('a roll loops its first cycle, and stays on the grid', async () => {
  const source = side((await decodeAudio(NOISE)).samples, 0);
  const { left } = await mixed(NOISE, [{ type: 'roll', at: 1, until: 7, wet: 1, bpm: 700 }]);
  const period = (60 * RATE) / 700;
  for (let n = 1; n < 34; n++) {
    const at = BEAT + Math.round(n * period);
    assertSamples(
      left.subarray(at, at + 3990),
      source.subarray(BEAT, BEAT + 3990),
      0,
      `repeat ${n}`,
    );
  }
});

test('the swept effects are where they should be, at the ends of their swings', async () => {
  const gainAt = async (row, hz, seconds) => {
    const { left } = await mixed(await tonesFile(7, [hz]), [{ at: 0, wet: 1, bpm: 10, ...row }], {
      beats: 13,
    });
    return decibels(peakOf(left, (seconds - 0.01) * RATE, (seconds + 0.01) * RATE) / 0.5);
  };
  const lfo = { type: 'lfoFilter', mode: 'lowpass', centerHz: 2000, depthHz: 1500 };
  near(await gainAt(lfo, 3500, 1.5), -3, 0.1, 'the top');
  near(await gainAt(lfo, 500, 4.5), -3, 0.1, 'the bottom');
  for (const [type, hz, seconds] of [
    ['flanger', 125, 3],
    ['flanger', 2500, 6],
    ['phaser', 3200, 3],
    ['phaser', 200, 6],
  ]) {
    below(await gainAt({ type }, hz, seconds), -35, `the ${type}'s notch at ${hz} Hz`);
  }
  near(await gainAt({ type: 'flanger' }, 250, 3), 0, 0.01, 'between notches');
});

needing(test, 'ffmpeg')("a filter and an echo match ffmpeg's, sample for sample", async () => {
  const sections = [1, 3, 5, 7, 9, 11].map(
    (n) => `lowpass=f=1500:t=q:w=${0.5 / Math.cos((n * Math.PI) / 24)}:r=f64`,
  );
  const bytes = ffmpeg(
    '-i',
    NOISE,
    '-af',
    `${sections.join()},aecho=1:1:250:0.4`,
    '-t',
    2,
    '-f',
    'f32le',
    '-',
  );
  const rows = [
    { type: 'echo', at: 0, wet: 0.4, feedback: 0, bpm: 240 },
    { type: 'filter', at: 0, mode: 'lowpass', hz: 1500 },
  ];
  const { samples } = await mixed(NOISE, rows);
  assertSamples(
    samples.subarray(0, 4 * RATE),
    new Float32Array(new Uint8Array(bytes).buffer),
    1e-6,
  );
});

test.run();
