import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  fade,
  makeClicks,
  mixSonification,
  normalize,
  pitchToFrequency,
  smoothWeights,
  warpSample,
} from 'groovelog/audio';
import { fails } from '../support/fails.ts';

const pcmOf = (values, channelCount = 1, sampleRate = 1000) => ({
  sampleRate,
  channelCount,
  samples: Float32Array.from(values),
});

/** A sine at half of full scale in each channel. */
const tones = (hertz, seconds, rate) =>
  pcmOf(
    Array.from(
      { length: seconds * rate * hertz.length },
      (_, i) =>
        0.5 *
        Math.sin((2 * Math.PI * hertz[i % hertz.length] * Math.floor(i / hertz.length)) / rate),
    ),
    hertz.length,
    rate,
  );

const channelOf = ({ samples, channelCount, sampleRate }, channel, from = 0, to = Infinity) =>
  samples
    .filter((_, i) => i % channelCount === channel)
    .subarray(from * sampleRate, to * sampleRate);
const rms = (samples) => Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);
const peak = (samples) => samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
const near = (actual, expected, tolerance) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);

function allNear(actual, expected) {
  assert.is(actual.length, expected.length);
  expected.forEach((value, i) => near(actual[i], value, 1e-6));
}

/** From the first and the last rising zero crossing. */
function centsFrom(hertz, samples, rate) {
  const at = [];
  for (let i = 1; i < samples.length; i++)
    if (samples[i - 1] < 0 && samples[i] >= 0)
      at.push(i - samples[i] / (samples[i] - samples[i - 1]));
  return 1200 * Math.log2((rate * (at.length - 1)) / (at.at(-1) - at[0]) / hertz);
}

test('pitches give their frequencies', () => {
  assert.is(pitchToFrequency(57), 220);
  near(pitchToFrequency(60), 261.6256, 1e-4);
  near(pitchToFrequency(69.5), 452.893, 1e-3);
  assert.is(pitchToFrequency(72, { referencePitch: 60, referenceFrequency: 256 }), 512);
});

test('fades are raised cosines, alike in each channel, and shrink to fit', () => {
  const ones = pcmOf(Array(12).fill(1), 2);
  allNear(channelOf(fade(ones, { in: 0.003 }), 1), [0, 0.25, 0.75, 1, 1, 1]);
  allNear(channelOf(fade(ones, { out: 0.002 }), 0), [1, 1, 1, 1, 0.5, 0]);
  allNear(channelOf(fade(ones, 5), 0), [0, 0.25, 0.75, 0.75, 0.25, 0]);
  assert.equal(fade(ones, 0), pcmOf(Array(12).fill(1), 2));
});

test('normalizing keeps the balance of channels, and silence', () => {
  allNear(normalize(pcmOf([0.1, -0.4], 2)).samples, [0.25, -1]);
  allNear(normalize(pcmOf([2, -1]), { peak: 0.5 }).samples, [0.5, -0.25]);
  allNear(normalize(pcmOf([0, 0])).samples, [0, 0]);
});

test('smoothed weights are a sum of a half cosine for each step', () => {
  allNear(smoothWeights([0, 0, 0, 1, 1, 1, 1], 4), [0, 0, 0.25, 0.75, 1, 1, 1]);
  const weights = Array.from({ length: 120 }, (_, i) => (i > 30 && i < 80 ? 2 : (i >> 1) % 3));
  assert.equal([...smoothWeights(weights, 0)], weights);
  for (const length of [3, 8, 21, 300]) {
    const risen = (since) =>
      (1 - Math.cos(Math.PI * Math.max(0, Math.min(1, (since + (length >> 1)) / (length - 1))))) /
      2;
    const direct = weights.map((_, i) =>
      weights.reduce((sum, weight, at) => sum + (weight - weights[at - 1]) * risen(i - at)),
    );
    allNear(smoothWeights(weights, length), direct);
  }
});

test('a warped sample has the pitch, length and level that were asked for', () => {
  const hertz = [440, 660, 550];
  for (const [semitones, duration, fit, sampleRate] of [
    [7, 0.5, 'cut', 44_100],
    [-12.5, 0.6, 'cut', 48_000],
    [24, 1, 'stretch', 22_050],
    [0, 0.5, 'stretch', 48_000],
  ]) {
    const options = { fromPitch: 69, toPitch: 69 + semitones, duration, fit, gain: 0.5 };
    const warped = warpSample(tones(hertz, 0.8, sampleRate), options);
    assert.is(warped.samples.length, 3 * Math.round(duration * sampleRate));
    assert.is(peak(warped.samples.subarray(-3)), 0);
    for (const channel of [0, 1, 2]) {
      const middle = channelOf(warped, channel, 0.3 * duration, 0.7 * duration);
      near(centsFrom(hertz[channel] * 2 ** (semitones / 12), middle, sampleRate), 0, 0.5);
      near(20 * Math.log10(rms(middle) / (0.25 * Math.SQRT1_2)), 0, 0.3);
    }
  }
});

test('a short sample is shifted and then padded, and an empty one is silence', () => {
  const options = { fromPitch: 60, toPitch: 72, duration: 1 };
  const warped = warpSample(tones([440], 0.5, 48_000), options);
  near(centsFrom(880, channelOf(warped, 0, 0.1, 0.4), 48_000), 0, 0.5);
  assert.is(peak(channelOf(warped, 0, 0.5)), 0);
  assert.equal(warpSample(pcmOf([]), { ...options, fit: 'stretch' }), pcmOf(Array(1000).fill(0)));
});

test('clicks start on their frames, with their pitch and gain', () => {
  const clicks = makeClicks([0.5, { time: 0.10001, pitch: 69, gain: 1 }, 0], {
    sampleRate: 44_100,
  });
  const { samples } = clicks;
  const starts = [...samples.keys()].filter(
    (i) => samples[i] && !samples[i - 1] && !samples[i - 2],
  );
  assert.equal(starts, [0, 4410, 22_050]);
  allNear(
    starts.map((i) => samples[i]),
    [0.5, 1, 0.5],
  );
  assert.is(samples.length, 24_255);
  near(centsFrom(440, channelOf(clicks, 0, 0.101, 0.149), 44_100), 0, 0.5);
  near(peak(samples.subarray(-40)), 0.0005, 0.0001);
  assert.is(makeClicks([0.09, 7], { duration: 0.1 }).samples.length, 4800);
});

test('a sonification goes to its side, at the rate, length and level of the original', () => {
  const original = tones([300, 300], 0.25, 48_000);
  const quiet = normalize(tones([1000], 1, 8000), { peak: 0.01 });
  const mix = mixSonification(quiet, original);
  assert.equal([mix.sampleRate, mix.channelCount, mix.samples.length], [48_000, 2, 24_000]);
  allNear(channelOf(mix, 0), channelOf(original, 0));
  near(centsFrom(1000, channelOf(mix, 1, 0.05), 48_000), 0, 0.1);
  near(rms(channelOf(mix, 1)), 0.5 * Math.SQRT1_2, 1e-4);

  const mixed = (options, a = [0.2, 0]) =>
    mixSonification(pcmOf(a), pcmOf([0, 0.8]), options).samples;
  allNear(mixed({ balance: 'none', panning: 0.25 }), [0.15, 0.05, 0.2, 0.6]);
  allNear(mixed({ balance: 'peak', originalGain: 0.5, duration: 0.003 }), [0, 0.8, 0.4, 0, 0, 0]);
  allNear(mixed({ sonificationGain: 2 }), [0, 1, 0.5, 0]);
  allNear(mixed({}, []), [0, 0, 0.8, 0]);
});

test('bad input is refused by name', async () => {
  const pcm = pcmOf([0, 1]);
  await fails(
    () => normalize(pcmOf([0, NaN])),
    'invalid_argument',
    /samples\[1\] must be a finite/,
  );
  await fails(() => fade(pcmOf([0], 2), 1), 'invalid_argument', /not whole frames/);
  await fails(() => fade(pcm, { in: -1 }), 'invalid_argument', /in must be a number/);
  await fails(() => smoothWeights([1, '2'], 3), 'invalid_argument', /weights\[1\]/);
  await fails(() => warpSample(pcm, { fromPitch: 60 }), 'invalid_argument', /toPitch is missing/);
  await fails(() => warpSample(pcm, { fromPitch: 0, toPitch: 49 }), 'out_of_range', /48 semitones/);
  await fails(() => makeClicks([0, -1]), 'invalid_argument', /\[1\] must be a number/);
  await fails(() => makeClicks([0], { sampleRate: 2000 }), 'invalid_argument', /too high/);
  await fails(() => makeClicks([1e6]), 'out_of_range', /limit of \d+ samples/);
  await fails(() => mixSonification(pcm, pcm, { panning: 2 }), 'invalid_argument', /panning/);
});

test.run();
