import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { backend } from '#src/audio/kernels.js';
import { runPolyphase } from '#src/audio/polyphase.js';
import { Resampler } from '#src/audio/resampler.js';
import { assertSamples, joined, signal } from '../support/audio.ts';
import { needing } from '../support/needs.ts';
import { seeded } from '../support/random.ts';

const RATES = [
  [44_100, 48_000],
  [48_000, 44_100],
  [8000, 48_000],
  [192_000, 48_000],
  [44_101, 48_000],
  [96_000, 11_025],
];

const sine = (hz, rate, frames) =>
  Float32Array.from({ length: frames }, (_, i) => Math.sin((2 * Math.PI * hz * i) / rate + 1));

function resample(samples, from, to, channelCount = 1) {
  const resampler = new Resampler(from, to, channelCount);
  return joined([resampler.push(samples), resampler.end()]);
}

/** The worst error in decibels, away from the ends, where the tone is switched on and off. */
function worstError(actual, expected) {
  const edge = actual.length >> 2;
  const errors = actual
    .subarray(edge, -edge)
    .map((sample, i) => Math.abs(sample - expected[edge + i]));
  return 20 * Math.log10(errors.reduce((a, b) => Math.max(a, b)));
}

test('a tone in the band comes out as that tone, on time, to −90 dB', () => {
  for (const [from, to] of RATES) {
    for (const share of [0.001, 0.1, 0.37, 0.75, 0.9]) {
      const hz = (share * Math.min(from, to)) / 2;
      const output = resample(sine(hz, from, from >> 2), from, to);
      const error = worstError(output, sine(hz, to, output.length));
      assert.ok(error < -90, `${hz} Hz from ${from} to ${to}: ${error} dB`);
    }
  }
});

test('a tone that the new rate cannot hold leaves less than −95 dB', () => {
  for (const [from, to] of RATES.filter(([a, b]) => a > b)) {
    for (const share of [0, 0.01, 0.3, 0.99]) {
      const hz = (to + share * (from - to)) / 2;
      const output = resample(sine(hz, from, from >> 2), from, to);
      const error = worstError(output, new Float32Array(output.length));
      assert.ok(error < -95, `${hz} Hz from ${from} to ${to}: ${error} dB`);
    }
  }
});

test('the length is exact, and chunk sizes do not change a sample', () => {
  const random = seeded(1);
  for (const [from, to] of [...RATES, [1000, 768_000], [768_000, 1000]]) {
    for (const frames of [0, 1, 2, 147, 1 + random.below(900)]) {
      const channelCount = 1 + random.below(3);
      const samples = signal(frames, channelCount);
      const whole = resample(samples, from, to, channelCount);
      assert.is(whole.length / channelCount, Math.ceil((frames * to) / from));

      const resampler = new Resampler(from, to, channelCount);
      const parts = [];
      for (let at = 0; at < samples.length;) {
        parts.push(resampler.push(samples.subarray(at, (at += random.below(200) * channelCount))));
      }
      assertSamples(joined([...parts, resampler.end()]), whole);
    }
  }
});

test('channels do not leak into each other', () => {
  const stereo = signal(3000, 2).map((sample, i) => (i % 2 ? 0 : sample));
  const channel = (samples, index) => samples.filter((_, i) => i % 2 === index);
  const output = resample(stereo, 44_100, 48_000, 2);
  assertSamples(channel(output, 0), resample(channel(stereo, 0), 44_100, 48_000), 1e-6);
  assert.ok(channel(output, 1).every((sample) => sample === 0));
});

needing(test, 'native')('the native kernel agrees with its twin', () => {
  assert.is(backend().name, 'native');
  const random = seeded(2);
  for (let round = 0; round < 100; round++) {
    const [taps, up, down] = [
      16 * (1 + random.below(12)),
      1 + random.below(200),
      1 + random.below(200),
    ];
    const [phases, channelCount, phase] = [
      round % 2 ? up : 1 + random.below(up),
      1 + random.below(4),
      random.below(up),
    ];
    const table = Float32Array.from({ length: (phases + 1) * taps }, () => (random() - 0.5) / 8);
    const frames = 1 + random.below(2000);
    const input = signal((Math.ceil((phase + frames * down) / up) + taps) * channelCount, 1);
    const [native, twin] = [backend().kernels.runPolyphase, runPolyphase].map((run) => {
      const output = new Float32Array(frames * channelCount);
      run(table, taps, phases, up, down, input, channelCount, phase, output);
      return output;
    });
    assertSamples(native, twin, 2e-6);
  }
});

test.run();
