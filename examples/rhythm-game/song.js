import { join } from 'node:path';
import { writeWav } from 'groovelog/audio';

const [RATE, BPM, BARS] = [48_000, 112, 8];
const BEAT = (RATE * 60) / BPM;
/** A minor pentatonic scale, one step for each rail. */
const PITCHES = [57, 60, 62, 64];
const PHRASES = ['0.1.2.3.', '3.2.10.0', '0.2.1.3.', '32102...'];

const pcmOf = (samples) => ({ sampleRate: RATE, channelCount: 1, samples });
const wave = (hz, seconds) => Math.sin(2 * Math.PI * hz * seconds);

function add(samples, at, soundAt) {
  const start = Math.round(at * BEAT);
  for (let i = 0; i < RATE && start + i < samples.length; i++)
    samples[start + i] += soundAt(i / RATE);
}

export const tick = pcmOf(
  Float32Array.from({ length: 2400 }, (_, i) => wave(1800, i / RATE) * Math.exp(-i / 300)),
);

/** Fills a new project with a short tune, and a note for each of its tones. */
export async function composeSong(editor) {
  const beats = 4 * BARS + 2;
  const samples = new Float32Array(Math.round(beats * BEAT));
  const notes = [];
  for (let step = 0; step < 8 * BARS; step++) {
    const at = step / 2;
    if (step % 2 === 0)
      add(samples, at, (t) => 0.4 * wave(50 + 40 / (1 + 30 * t), t) * Math.exp(-14 * t));
    const rail = Number.parseInt(PHRASES[(step >> 3) % PHRASES.length][step % 8]);
    if (Number.isNaN(rail)) continue;
    const hz = 440 * 2 ** ((PITCHES[rail] - 69) / 12);
    add(samples, at, (t) => 0.2 * (wave(hz, t) + wave(2 * hz, t) / 3) * Math.exp(-7 * t));
    notes.push({ type: 'tap', rail, at });
  }
  const path = join(editor.path, 'tune.wav');
  await writeWav(pcmOf(samples), path);
  await editor.addMusic({ title: 'Tune', path, bpm: BPM });
  await editor.notes.addAll(notes);
  await editor.mix.addAll([
    { type: 'tempo', at: 0, bpm: BPM },
    { type: 'load', at: 0, deck: 1, title: 'Tune' },
    { type: 'unload', at: beats, deck: 1 },
  ]);
}
