import { Player } from 'groovelog';
import * as audio from 'groovelog/audio';
import { Input, judgePlay, medianOffset, replayPlay } from 'groovelog/input';
import { parse } from '#src/validate.js';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { makePadded, Sound } from '#src/audio/stretch/sound.js';
import { checkPointCount } from '#src/audio/waveform/peak-file.js';
import { withRereadable } from '#src/files/rereadable.js';
import { BINDINGS } from '#src/input/rails.js';
import { requireMemoryFor } from '#src/jobs/tasks/memory-limit.js';
import { count, emptySummary } from '#src/jobs/waveforms/tally.js';
import { Sampler } from '#src/mix/live/sampler.js';
import { StreamOutput } from '#src/player/outputs/stream-output.js';
import { isMessage } from '#src/score/formats/midi/messages.js';
import { scratch } from '../support/scratch.ts';
import { claiming, holes, invalid, over, times } from './support.ts';

const PCM = { sampleRate: 48_000, channelCount: 1, samples: new Float32Array(64) };

test('samples in memory', async () => {
  const write = (format) => audio.writeWav({ ...PCM, ...format }, scratch('a.wav'));
  await invalid(write({ channelCount: 65 }), /from 1 to 64/);
  await invalid(write({ sampleRate: 768_001 }), /from 1000 to 768000/);
  requireMemoryFor(2 ** 30, 'a.wav', 'stream it');
  await over(() => requireMemoryFor(2 ** 30 + 1, 'a.wav', 'stream it'), /"a.wav" is too long/);
});

test('a stream that is kept', async () => {
  async function* stream() {
    yield claiming(2 ** 36 + 1);
  }
  const copying = { name: 'radio', draft: scratch('copy') };
  await over(
    withRereadable(stream(), copying, async () => {}),
    /"radio" is longer than the 64 GiB/,
  );
});

test('clicks and transforms', async () => {
  await invalid(() => audio.makeClicks(holes(1_000_001)), /0 to 1000000 items/);
  await over(
    () =>
      audio.makeClicks(
        times(9000, () => 0),
        { decay: 10 },
      ),
    /4294967296 frames/,
  );
  await invalid(() => audio.smoothWeights(PCM.samples, 2 ** 24 + 1), /to 16777216/);
  await invalid(audio.stft(PCM, { size: 2 ** 21 }), /size .*1048576/);
  await invalid(audio.stft(PCM, { output: 'mel', mel: { bands: 1025 } }), /bands .* to 1024/);
});

test('pictures and peaks', async () => {
  const draw = (options) => audio.generateWaveforms([scratch()], scratch('out'), options);
  const spectrogram = (options) => audio.writeSpectrogram(PCM, scratch('a.png'), options);
  const vast = { width: 8193, height: 8192 };
  await invalid(draw({ width: 16_384 }), /width .* to 16383/);
  await invalid(spectrogram({ height: 16_384 }), /height .* to 16383/);
  await over(draw({ format: 'png', ...vast }), /limit of 67108864 pixels/);
  await over(spectrogram(vast), /limit of 67108864 pixels/);
  await invalid(draw({ pcmPerPixel: times(33, (i) => i + 1) }), /1 to 32 items/);
  checkPointCount(2 ** 32 - 1);
  await over(() => checkPointCount(2 ** 32), /at most 4294967295 points/);

  const shape = { yPixels: 1, pcmPerPixel: 1, xPixelsPerImage: 1 };
  const encode = (length, channelCount) =>
    audio.encodeWaveformWebps({ ...shape, pcm: new Float32Array(length), channelCount });
  await over(encode(2 ** 22 + 1, 1), /4194305 images, and the limit is 4194304/);
  await invalid(encode(1025, 1025), /channelCount .* to 1024/);
});

test("a batch's summary counts the failures that it does not list", () => {
  const summary = emptySummary();
  times(1001, (i) => count(summary, { input: `${i}`, status: 'failed', error: new Error('no') }));
  assert.equal([summary.failed, summary.failures.length], [1001, 1000]);
});

test("a player's buffers, and a sound that would grow past its memory", async () => {
  const create = (options) => Player.create({ output: 'null', ...options });
  await invalid(create({ bufferFrames: 16_385 }), /from 32 to 16384/);
  await invalid(create({ bufferFrames: 16_384, bufferCount: 6 }), /at most 96000/);
  const player = await create({});
  const slow = { sampleRate: 1000, channelCount: 1, samples: new Float32Array(11_200_000) };
  await over(player.loadSample(slow), /too long .* 3 hours/).finally(() => player.close());
});

test('a 65th sample takes the place of the oldest', () => {
  const [sampler, sound, sum] = [new Sampler(), new Sound(), new Float32Array(2)];
  sound.swap(makePadded(10).fill(1));
  sampler.fire(sound, 100, 0);
  times(64, () => sampler.fire(sound, 1, 0));
  sampler.addTo(sum, 1);
  assert.equal([...sum], [64, 64]);
});

test('a paced stream that takes nothing is sent ten seconds, and then has an underrun', () => {
  let [posted, underruns] = [0, 0];
  const context = { time: { publish() {} }, meter: { countUnderrun: () => underruns++ } };
  const output = new StreamOutput(context, false, () => posted++);
  // Without the pacer, which would need a clock.
  output.isLive = true;
  times(200, () => output.write(new Float32Array(9600), 4800));
  assert.equal([posted, underruns], [101, 1]);
});

test('input', async () => {
  await invalid(Input.open({ backend: 'pushed', capacity: 2 ** 20 + 1 }), /to 1048576/);
  const input = await Input.open({ backend: 'pushed' });
  for (const field of ['devices', 'midiPorts'])
    await invalid(() => input.configure({ [field]: holes(65) }), /0 to 64 items/);
  await input.close();
  const sysex = (length) => [0xf0, ...new Uint8Array(length - 2), 0xf7];
  assert.equal([isMessage(sysex(65_536)), isMessage(sysex(65_537))], [true, false]);
});

test('judging', async () => {
  const [many, rule] = [holes(10_000_001), { hitWindow: 1, missWindow: 2 }];
  await invalid(() => parse(BINDINGS, holes(10_001), 'rails'), /0 to 10000 items/);
  await invalid(() => judgePlay({ notes: many, inputs: [], rule }), /notes .* 10000000 items/);
  await invalid(() => judgePlay({ notes: [], inputs: many, rule }), /inputs .* 10000000 items/);
  await invalid(() => medianOffset(many), /10000000 items/);
  const late = [{ rail: 0, time: 2 ** 51 + 1 }];
  await invalid(() => judgePlay({ notes: late, inputs: [], rule }), /notes\[0\].time/);
  const record = { version: 1, rule, notes: [], passes: holes(1_000_001) };
  await invalid(() => replayPlay(record), /passes .* 1000000 items/);
});

test.run();
