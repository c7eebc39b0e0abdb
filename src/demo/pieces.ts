// Two short pieces in A minor, at different tempos, for the demo, synthesized the same way every time.
import type { Pcm } from '../audio/pcm.js';
import { CHANNEL_COUNT, FRAMES_PER_MINUTE, SAMPLE_RATE } from '../time/units.js';

const TEMPOS: Record<string, number> = { Daybreak: 120, Nightfall: 132 };
const BARS = 16;
const TAU = 2 * Math.PI;

/** A sound, as its value at each second after its start. */
type Voice = (time: number) => number;
/** `pan` runs from −1 (left) to 1. */
type Play = (beat: number, beats: number, gain: number, pan: number, voice: Voice) => void;

const hertz = (pitch: number) => 440 * 2 ** ((pitch - 69) / 12);

const kick: Voice = (t) =>
  Math.sin(TAU * (48 * t + 3 * (1 - Math.exp(-35 * t)))) * Math.exp(-9 * t);

function noise(decay: number): Voice {
  let state = 1;
  let last = 0;
  return (t) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    // The difference of white noise leans to the treble, as a cymbal does.
    const change = (state - last) / 2 ** 32;
    last = state;
    return change * Math.exp(-decay * t);
  };
}

/** Two-operator FM, whose brightness dies away faster than its level. */
function tone(pitch: number, ratio: number, brightness: number, decay: number): Voice {
  const speed = TAU * hertz(pitch);
  return (t) => {
    const level = Math.exp(-decay * t);
    return level * Math.sin(speed * t + brightness * level * level * Math.sin(ratio * speed * t));
  };
}

/** Am, F, C, G: a root, then three notes above it. */
const CHORDS = [
  [33, 57, 60, 64],
  [29, 57, 60, 65],
  [36, 55, 60, 64],
  [31, 55, 59, 62],
] as const;

const BARS_OF: Record<string, (play: Play, chord: (typeof CHORDS)[number], bar: number) => void> = {
  Daybreak(play, [root, ...notes], bar) {
    for (const [i, pitch] of notes.entries()) {
      for (const beat of [0, 1.5, 3])
        play(beat, 1.5, 0.09, (i - 1) * 0.6, tone(pitch, 1, 1.4, 2.5));
    }
    for (let beat = 0; beat < 4; beat++) {
      if (bar >= 2) play(beat, 0.9, 0.55, 0, kick);
      if (bar >= 4) play(beat + 0.5, 0.45, 0.25, 0, tone(root + 12, 1, 2, 5));
      if (bar >= 1) play(beat + 0.5, 0.3, 0.15, 0.4, noise(40));
    }
  },
  Nightfall(play, [root, ...notes], bar) {
    for (let step = 0; step < 16; step++) {
      const pitch = notes[step % 3]! + (step % 8 < 5 ? 12 : 24);
      play(step / 4, 0.9, 0.1, Math.sin(step), tone(pitch, 2, 0.6 + bar / 8, 7));
    }
    play(0, 4, 0.28, 0, tone(root + 12, 0.5, 1.2, bar < BARS - 1 ? 0.6 : 2));
    if (bar >= BARS - 2) return;
    for (const beat of [0, 0.75, 2.5]) play(beat, 0.9, 0.5, 0, kick);
    for (const beat of [1, 3]) play(beat, 0.6, 0.4, -0.2, noise(16));
  },
};

export const PIECE_TITLES = Object.keys(BARS_OF);

export function synthesizePiece(title: string): Pcm {
  const beatFrames = FRAMES_PER_MINUTE / TEMPOS[title]!;
  const samples = new Float32Array(Math.round(BARS * 4 * beatFrames) * CHANNEL_COUNT);
  for (let bar = 0; bar < BARS; bar++) {
    const play: Play = (beat, beats, gain, pan, voice) => {
      const start = Math.round((4 * bar + beat) * beatFrames);
      const frames = Math.min(beats * beatFrames, samples.length / 2 - start);
      for (let i = 0; i < frames; i++) {
        const edge = Math.min(1, i / 48, (frames - i) / 960);
        const value = gain * edge * voice(i / SAMPLE_RATE);
        samples[2 * (start + i)]! += value * Math.min(1, 1 - pan);
        samples[2 * (start + i) + 1]! += value * Math.min(1, 1 + pan);
      }
    };
    BARS_OF[title]!(play, CHORDS[bar % CHORDS.length]!, bar);
  }
  return { sampleRate: SAMPLE_RATE, channelCount: CHANNEL_COUNT, samples };
}
