// Small mixes, and instruments to measure what comes out of them.
import { mixdown } from 'groovelog';
import * as assert from 'uvu/assert';
import { arrange } from '#src/mix/arrangement.js';
import { stemBlocks } from '#src/mix/stem-blocks.js';
import { planStems } from '#src/mix/stems.js';
import { parseTrack } from '#src/mix/track-schema.js';
import { floats } from './floats.ts';
import { wavFile } from './project.ts';
import { seeded } from './random.ts';

export const RATE = 48_000;
/** Frames in a beat at 120 BPM. */
export const BEAT = 24_000;

export const sine = (hz, frame) => Math.sin((2 * Math.PI * hz * frame) / RATE);
export const decibels = (ratio) => 20 * Math.log10(ratio);
export const linear = (...points) => ({ shape: 'linear', points });

export const tonesFile = (seconds, hzs, level = 0.5 / hzs.length) =>
  wavFile(seconds * RATE, (frame) => level * hzs.reduce((sum, hz) => sum + sine(hz, frame), 0));

export function noiseFile(seconds, seed = 1) {
  const random = seeded(seed);
  return wavFile(seconds * RATE, () => random() - 0.5);
}

/** A music at 120 BPM on deck 1 from beat 0, under `rows`, which are on deck 1 unless they say. */
export function trackOf(path, rows, { beats = 8, bpm = 120, keylock, music } = {}) {
  const mix = [
    { type: 'tempo', at: 0, bpm },
    ...[{ type: 'load', at: 0, title: 'A', keylock }, ...rows, { type: 'unload', at: beats }].map(
      (row) => (row.type === 'tempo' ? row : { deck: 1, ...row }),
    ),
  ];
  const A = { title: 'A', composer: '', path, bpm: 120, firstBeat: 0, rows: [], ...music };
  return { title: 'Set', mix, music: [A] };
}

export const side = (samples, channel) =>
  floats((samples.length + 1 - channel) >> 1, (frame) => samples[2 * frame + channel]);

export async function mixed(...args) {
  const { samples } = await mixdown(trackOf(...args));
  return { samples, left: side(samples, 0), right: side(samples, 1) };
}

/** Renders on this thread, in blocks of a given size. */
export async function inBlocks(track, blockFrames) {
  const arrangement = arrange(parseTrack(track));
  const sum = new Float32Array(2 * arrangement.frames);
  const stems = planStems(arrangement, { start: 0, end: arrangement.frames });
  for (const stem of stems.sort((a, b) => a.bus - b.bus)) {
    let at = 2 * stem.start;
    for await (const block of stemBlocks(stem, { onWarning() {}, onChunk() {} }, blockFrames)) {
      for (const sample of block) sum[at++] += sample;
    }
  }
  return sum;
}

/** A tone's amplitude and phase, under a window whose leakage is far below anything measured. */
export function toneIn(mono, hz, from = 0, to = mono.length) {
  let [re, im, weight] = [0, 0, 0];
  for (let i = from; i < to; i++) {
    const window = Math.sin((Math.PI * (i - from + 0.5)) / (to - from)) ** 6;
    re += window * mono[i] * Math.cos((2 * Math.PI * hz * i) / RATE);
    im += window * mono[i] * sine(hz, i);
    weight += window;
  }
  return { level: (2 * Math.hypot(re, im)) / weight, phase: Math.atan2(re, im) };
}

/** The frequency of a lone tone, from its upward zero crossings. */
export function pitchOf(mono, from = 0, to = mono.length) {
  const crossings = [];
  for (let i = from + 1; i < to; i++) {
    if (mono[i - 1] < 0 && mono[i] >= 0) crossings.push(i - mono[i] / (mono[i] - mono[i - 1]));
  }
  return (RATE * (crossings.length - 1)) / (crossings.at(-1) - crossings[0]);
}

export const cents = (hz, expected) => 1200 * Math.log2(hz / expected);

export const peakOf = (mono, from = 0, to = mono.length) =>
  mono.subarray(from, to).reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);

export const rmsOf = (mono, from = 0, to = mono.length) =>
  Math.sqrt(mono.subarray(from, to).reduce((sum, x) => sum + x * x, 0) / (to - from));

/** The frames at which the sound passes `level` after 2 ms below it. */
export function attacksIn(mono, level) {
  const attacks = [];
  for (let i = 0, last = -Infinity; i < mono.length; i++) {
    if (Math.abs(mono[i]) < level) continue;
    if (i - last > 96) attacks.push(i);
    last = i;
  }
  return attacks;
}

/** The greatest third difference: next to nothing for low tones, and about a step's size at a click. */
export function roughnessOf(mono, from = 3, to = mono.length) {
  let most = 0;
  for (let i = from; i < to; i++) {
    most = Math.max(most, Math.abs(mono[i] - 3 * mono[i - 1] + 3 * mono[i - 2] - mono[i - 3]));
  }
  return most;
}

export function near(actual, expected, tolerance, label = 'it') {
  const message = `${label} is ${actual}, not within ${tolerance} of ${expected}`;
  assert.ok(Math.abs(actual - expected) <= tolerance, message);
}

export function below(actual, limit, label = 'it') {
  assert.ok(actual < limit, `${label} is ${actual}, not below ${limit}`);
}
