import { writeFileSync } from 'node:fs';
import { streamAudio } from 'groovelog/audio';
import * as assert from 'uvu/assert';
import { ffmpegAll, ffmpegDecodeAll } from './ffmpeg.ts';
import { floats } from './floats.ts';
import { seeded } from './random.ts';
import { scratch } from './scratch.ts';

/** Sweeps with a little noise, unlike in every channel, so that a shift or a swap cannot hide. */
export function signal(frames, channelCount = 2, seed = 1) {
  const random = seeded(seed);
  return floats(frames * channelCount, (i) => {
    const [frame, channel] = [Math.floor(i / channelCount), i % channelCount];
    const phase = (0.01 + 0.013 * channel) * frame + 3 * Math.sin(frame / (700 + 90 * channel));
    return 0.5 * Math.sin(phase) + 0.05 * (random() - 0.5);
  });
}

/** Has ffmpeg write the signal to a file, with `options` for the output. The name `-` is a pipe. */
export const encoded = (name, options, format) => encodedAll([[name, options, format]])[0];

/** Makes a file from each list of `encoded`'s arguments, in one run of ffmpeg. One can be a pipe. */
export function encodedAll(files) {
  const paths = files.map(([name]) => (name === '-' ? name : scratch(name)));
  const piped = ffmpegAll(
    files.map(([, options = '', format = {}], i) => {
      const { frames = 30_011, sampleRate = 44_100, channelCount = 2 } = format;
      const raw = fileOf(signal(frames, channelCount), 'signal.raw');
      return {
        input: ['-f', 'f32le', '-ar', sampleRate, '-ac', channelCount, '-i', raw],
        output: [...options.split(' ').filter(Boolean), paths[i]],
      };
    }),
  );
  return paths.map((path) => (path === '-' ? fileOf(piped) : path));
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

export const formatOf = ({ sampleRate, channelCount }) => ({ sampleRate, channelCount });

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
  for (let i = 0; i < actual.length; i++) {
    if (Math.abs(actual[i] - expected[i]) <= tolerance) continue;
    assert.unreachable(`${label}: sample ${i} is ${actual[i]}, not ${expected[i]}`);
  }
}

/** Asserts that a file decodes with no warning, to what ffmpeg gives with `options` for the input. */
export async function assertLikeFfmpeg(path, tolerance, ...options) {
  return (await assertAllLikeFfmpeg([path], tolerance, ...options))[0];
}

export async function assertAllLikeFfmpeg(paths, tolerance = 0, ...options) {
  const pcms = [];
  for (const [i, expected] of ffmpegDecodeAll(paths, ...options).entries()) {
    const pcm = await decoded(paths[i]);
    assert.equal(pcm.warnings, [], `${paths[i]}: ${pcm.warnings.join()}`);
    assertSamples(pcm.samples, expected, tolerance, paths[i]);
    pcms.push(pcm);
  }
  return pcms;
}
