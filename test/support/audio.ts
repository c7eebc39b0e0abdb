import { writeFileSync } from 'node:fs';
import { streamAudio } from 'groovelog/audio';
import * as assert from 'uvu/assert';
import { ffmpeg, ffmpegDecode } from './ffmpeg.ts';
import { seeded } from './random.ts';
import { scratch } from './scratch.ts';

/** Sweeps with a little noise, unlike in every channel, so that a shift or a swap cannot hide. */
export function signal(frames, channelCount = 2, seed = 1) {
  const random = seeded(seed);
  return Float32Array.from({ length: frames * channelCount }, (_, i) => {
    const [frame, channel] = [Math.floor(i / channelCount), i % channelCount];
    const phase = (0.01 + 0.013 * channel) * frame + 3 * Math.sin(frame / (700 + 90 * channel));
    return 0.5 * Math.sin(phase) + 0.05 * (random() - 0.5);
  });
}

/** Has ffmpeg write the signal to a file, with `options` for the output. */
export function encoded(name, options = '', format = {}) {
  const { frames = 30_011, sampleRate = 44_100, channelCount = 2 } = format;
  const raw = fileOf(signal(frames, channelCount), 'signal.raw');
  const input = ['-f', 'f32le', '-ar', sampleRate, '-ac', channelCount, '-i', raw];
  const output = ffmpeg(
    ...input,
    ...options.split(' ').filter(Boolean),
    name === '-' ? '-' : (name = scratch(name)),
  );
  return name === '-' ? fileOf(output) : name;
}

export function fileOf(bytes, name = 'audio') {
  const path = scratch(name);
  writeFileSync(path, bytes);
  return path;
}

/** Decodes on this thread, and collects the warnings. */
export async function decoded(input, options = {}) {
  const [chunks, warnings] = [[], []];
  const onWarning = (message) => warnings.push(message);
  for await (const chunk of streamAudio(input, { ...options, onWarning })) chunks.push(chunk);
  return { ...chunks[0], samples: joined(chunks.map(({ samples }) => samples)), warnings };
}

export function joined(arrays) {
  const bytes = Buffer.concat(
    arrays.map((a) => new Uint8Array(a.buffer, a.byteOffset, a.byteLength)),
  );
  return new Float32Array(new Uint8Array(bytes).buffer);
}

export function assertSamples(actual, expected, tolerance = 0, label = '') {
  assert.is(
    actual.length,
    expected.length,
    `${label}: ${actual.length} samples, not ${expected.length}`,
  );
  const at = actual.findIndex((sample, i) => !(Math.abs(sample - expected[i]) <= tolerance));
  assert.is(at, -1, `${label}: sample ${at} is ${actual[at]}, not ${expected[at]}`);
}

/** Asserts that a file decodes with no warning, to what ffmpeg gives with `options` for the input. */
export async function assertLikeFfmpeg(path, tolerance = 0, ...options) {
  const pcm = await decoded(path);
  assert.equal(pcm.warnings, []);
  assertSamples(pcm.samples, ffmpegDecode(path, ...options), tolerance, path);
  return pcm;
}
