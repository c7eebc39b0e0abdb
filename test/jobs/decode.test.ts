import { readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { decodeAudio, streamAudio } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertSamples, decoded, encoded, fileOf } from '../support/audio.ts';
import { fails } from '../support/fails.ts';
import { ffmpeg } from '../support/ffmpeg.ts';
import { needing } from '../support/needs.ts';
import { wavFile } from '../support/project.ts';

const withFfmpeg = needing(test, 'ffmpeg');
const LONG = await wavFile(400_000, (frame) => Math.sin(frame / 30));

withFfmpeg('a path, a URL and bytes decode alike, whatever the name', async () => {
  for (const extension of ['wav', 'aiff', 'mp3', 'flac', 'ogg', 'opus']) {
    const bytes = readFileSync(encoded(`a.${extension}`));
    const path = fileOf(bytes, 'Ünï 曲.TXT');
    const { sampleRate, channelCount, samples } = await decoded(path);
    const copy = new Uint8Array(bytes);
    for (const input of [path, pathToFileURL(path), bytes, copy.buffer]) {
      assert.equal(await decodeAudio(input), { sampleRate, channelCount, samples });
    }
    assert.ok(bytes.equals(copy), 'the bytes are still the caller’s');
  }
});

withFfmpeg("conversion lines up with ffmpeg's, to the sample", async () => {
  const path = encoded(
    'a.wav',
    '-af lowpass=3000,lowpass=3000,afade=d=0.01,afade=out:st=0.6:d=0.01',
  );
  const pcm = await decodeAudio(path, { sampleRate: 48_000, channelCount: 1 });
  const bytes = ffmpeg(
    '-i',
    path,
    '-af',
    'aformat=flt,pan=mono|c0=.5*c0+.5*c1,aresample=48000',
    '-f',
    'f32le',
    '-',
  );
  assert.equal([pcm.sampleRate, pcm.channelCount], [48_000, 1]);
  assertSamples(pcm.samples, new Float32Array(new Uint8Array(bytes).buffer), 1e-4);
});

test('progress ends at the size of the file, and a warning reaches the caller', async () => {
  const bytes = readFileSync(LONG).subarray(0, 2_000_000);
  const [steps, warnings] = [[], []];
  await decodeAudio(bytes, {
    onProgress: (step) => steps.push(step),
    onWarning: (text) => warnings.push(text),
  });
  assert.equal(steps.at(-1), { done: 2_000_000, total: 2_000_000 });
  assert.match(warnings.join(), /ends early/);
});

test('a stream comes in small chunks, and closes its file when it is left or aborted', async () => {
  const openFiles = () => readdirSync('/dev/fd').length;
  const before = openFiles();
  for await (const { samples } of streamAudio(LONG, { sampleRate: 768_000 })) {
    assert.ok(samples.length <= 2 * 65_536);
    assert.is(openFiles(), before + 1);
    break;
  }
  const controller = new AbortController();
  const stream = streamAudio(LONG, { signal: controller.signal });
  await stream.next();
  controller.abort('enough');
  assert.is(await stream.next().catch((error) => error), 'enough');
  assert.is(openFiles(), before);
});

test('a wrong argument is named', async () => {
  await fails(decodeAudio(7), 'invalid_argument', /path or a file's bytes, not 7/);
  await fails(decodeAudio(LONG, { sampleRate: 44.1 }), 'invalid_argument', /sampleRate/);
  await fails(decodeAudio(LONG, { channels: 1 }), 'invalid_argument', /channels/);
  await fails(streamAudio('').next(), 'invalid_argument', /audio input/);
});

test.run();
