// Inputs of any size, the same on every run.
import { writeWav } from 'groovelog/audio';

export const times = (length, make) => Array.from({ length }, (_, index) => make(index));

const RATE = 44_100;
const SCALE = [0, 2, 4, 5, 7, 9, 11];

/** A mono WAV file of struck notes at 120 BPM. `variant` gives each file of a batch its own sound. */
export function writeSong(path, seconds, variant = 0) {
  const bar = new Float32Array(2 * RATE).map((_, frame) => {
    const age = frame % (RATE / 2);
    const hz = (frame < RATE / 2 ? 110 : 165) + variant / 10;
    return 0.5 * Math.exp(-age / 4000) * Math.sin((2 * Math.PI * hz * age) / RATE);
  });
  const samples = new Float32Array(seconds * RATE);
  for (let at = 0; at < samples.length; at += bar.length)
    samples.set(bar.subarray(0, samples.length - at), at);
  return writeWav({ sampleRate: RATE, channelCount: 1, samples }, path);
}

/** Four parts in eighths and quarters that overlap, with tempos, lyrics and controllers throughout. */
export function scoreOf(notes, variant = 0) {
  const each = Math.ceil(notes / 4);
  const marks = (every, make) =>
    times(Math.ceil(each / every), (i) => ({ time: 240 * every * i, ...make(i) }));
  return {
    resolution: 480,
    tempos: marks(64, (i) => ({ qpm: 120 + (i % 7) })),
    markers: marks(64, (i) => ({ text: `Mark ${i}` })),
    tracks: times(4, (track) => ({
      program: 8 * track,
      notes: times(each, (i) => ({
        time: 240 * i,
        duration: i % 5 === 0 ? 480 : 240,
        pitch: 36 + 12 * track + SCALE[(3 * i + (i >> 4) + variant) % 7],
        velocity: 64 + ((i >> 3) % 4) * 16,
      })),
      lyrics: track === 3 ? marks(2, () => ({ text: 'la' })) : [],
      controllers: marks(8, (i) => ({ type: 'controller', controller: 11, value: 96 + (i % 32) })),
    })),
  };
}
