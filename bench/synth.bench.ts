import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { decodeAudio, stft } from 'groovelog/audio';
import { runs, SOUND_FONT } from '../test/support/needs.ts';
import { openmsxFiles } from '../test/support/scores.ts';
import { scratch } from '../test/support/scratch.ts';
import { figure, heading, line, median, verdict } from './measure.ts';
import { measureProcess, requireTools } from './process.ts';

requireTools();
if (!runs('fluidsynth', '--version')) {
  console.log('  Skipped: it needs fluidsynth.');
  process.exit(0);
}

const SCRIPT = `
  import { readScore, synthesizeToFile } from 'groovelog/score';
  const [soundFont, input, output] = process.argv.slice(1);
  await synthesizeToFile(await readScore(input), output, { soundFont });`;
const [ourWav, theirWav] = [scratch('ours.wav'), scratch('theirs.wav')];
const ours = (file) =>
  measureProcess(process.execPath, '--input-type=module', '-e', SCRIPT, SOUND_FONT, file, ourWav);
const theirs = (file, ...args) =>
  measureProcess('fluidsynth', '-niq', '-r48000', ...args, '-F', theirWav, SOUND_FONT, file);

async function spectrumOf(path) {
  const { samples } = await decodeAudio(path, { channelCount: 1 });
  return (await stft(samples, { size: 4096, hop: 4096 })).data;
}

/** The cosine between the two spectrograms. The waves themselves differ, since FluidSynth starts notes on its blocks. */
async function likeness() {
  const [a, b] = [await spectrumOf(ourWav), await spectrumOf(theirWav)];
  let [ab, aa, bb] = [0, 0, 0];
  for (let i = 0; i < Math.min(a.length, b.length); i++) {
    ab += a[i] * b[i];
    aa += a[i] ** 2;
    bb += b[i] ** 2;
  }
  return ab / Math.sqrt(aa * bb);
}

for (const file of openmsxFiles().filter((_, i) => i % 10 === 0)) {
  ours(file);
  const dry = theirs(file, '-R0', '-C0');
  const alike = await likeness();
  assert.ok(alike > 0.9, `${file} sounds different: ${alike}`);

  const rounds = Array.from({ length: 3 }, () => [ours(file), theirs(file)]);
  const [wall, cpu] = ['wall', 'cpu'].map((kind) =>
    [0, 1].map((who) => median(rounds.map((round) => round[who][kind]))),
  );
  heading(`Synthesizing ${basename(file)} to WAV, as a whole process`);
  line('likeness of the spectrograms', figure(alike));
  for (const [who, name] of ['synthesizeToFile', 'fluidsynth -F'].entries())
    line(name, `${figure(wall[who], ' ms')}, ${figure(cpu[who], ' ms')} of CPU`);
  line('fluidsynth with no reverb or chorus', `${figure(dry.cpu, ' ms')} of CPU`);
  verdict("of fluidsynth's time", wall[0] / wall[1], '×', { atMost: 1.5 });
  verdict("of fluidsynth's CPU time", cpu[0] / cpu[1], '×', { atMost: 1.5 });
}
