// Synthesized music whose beats are known exactly.
import * as assert from 'uvu/assert';
import { seeded } from './random.ts';

const TAU = 2 * Math.PI;

/** Each part is one or more bars of sixteenths: `x` is a hit, and `o` a soft one. */
export const GROOVES = {
  clicks: { click: 'x...x...x...x...' },
  metronome: { click: 'x...o...o...o...' },
  kicks: { kick: 'x...x...x...x...' },
  floor: { kick: 'x...x...x...x...', hat: '..x...x...x...x.' },
  house: {
    kick: 'x...x...x...x...',
    snare: '....x.......x...',
    hat: 'o.x.o.x.o.x.o.x.',
    bass: '..x...x...x...x.',
  },
  eighths: { kick: 'x...x...x...x...', hat: 'x.x.x.x.x.x.x.x.' },
  disco: { kick: 'x...x...x...x...', snare: '....x.......x...', hat: '..x...x...x...x.' },
  backbeat: { kick: 'x.......x.......', snare: '....x.......x...' },
  techno: { kick: 'x...x...x...x...', hat: 'ooxoooxoooxoooxo' },
  trance: { kick: 'x...x...x...x...', hat: '..x...x...x...x.', bass: '..x...x...x...x.' },
  rock: { kick: 'x.......x.......', snare: '....x.......x...', hat: 'x.x.x.x.x.x.x.x.' },
  rock16: { kick: 'x.......x.x.....', snare: '....x.......x...', hat: 'xoxoxoxoxoxoxoxo' },
  driving: {
    kick: 'x.....x.x.......',
    snare: '....x.......x...',
    hat: 'x.x.x.x.x.x.x.x.',
    bass: 'x.x.x.x.x.x.x.x.',
  },
  breakbeat: {
    kick: 'x.x.......xx....x.x.......x.....',
    snare: '....x..o.o..x..o',
    hat: 'x.x.x.x.x.x.x.x.',
  },
  twoStep: { kick: 'x.........x.....', snare: '....x.......x...', hat: 'x.x.x.x.x.x.x.x.' },
  funk: {
    kick: 'x..x..x...x..x..',
    snare: '....x..o.o..x...',
    hat: 'xxxxxxxxxxxxxxxx',
    bass: 'x..x......x.....',
  },
  shuffle: {
    kick: 'x.......x.......',
    snare: '....x.......x...',
    hat: 'x.x.x.x.x.x.x.x.',
    swing: 2 / 3,
  },
  swing: {
    kick: 'o.......o.......',
    snare: '....o.......o...',
    hat: 'x...x.o.x...x.o.',
    bass: 'x...x...x...x...',
    swing: 0.64,
  },
  waltz: { kick: 'x...........', snare: '....o...o...', hat: 'x...x...x...', beatsInBar: 3 },
};

/** Sounds as functions of the seconds since their start. Each seed gives a kit of its own. */
function kitOf(random) {
  const between = (low, high) => low + (high - low) * random();
  const noise = () => 2 * random() - 1;
  const [thump, sweep, boom] = [between(45, 70), between(0, 4), between(8, 30)];
  const [rattle, shell, crack] = [
    between(0.25, 0.7),
    random.pick([0, 0.15, 0.35]),
    between(15, 40),
  ];
  const [sizzle, thin, tick] = [rattle * between(0.15, 0.5), random.pick([0, 1]), between(40, 200)];
  const [pitch, ring, pluck] = [between(800, 2500), between(80, 400), between(0.1, 0.3)];
  let last = 0;
  const hiss = () => -thin * last + (last = noise());
  return {
    kick: (t) =>
      0.8 * Math.sin(TAU * (thump * t + sweep * (1 - Math.exp(-35 * t)))) * Math.exp(-boom * t),
    snare: (t) => (rattle * noise() + shell * Math.sin(TAU * 190 * t)) * Math.exp(-crack * t),
    hat: (t) => sizzle * hiss() * Math.exp(-tick * t),
    click: (t) => 0.7 * Math.sin(TAU * pitch * t) * Math.exp(-ring * t),
    note: (t, hz) =>
      0.6 * pluck * Math.sin(TAU * hz * t + sweep * Math.sin(TAU * hz * t)) * Math.exp(-8 * t),
    bass: (t, hz) =>
      pluck *
      (Math.sin(TAU * hz * t) + 0.4 * Math.sin(2 * TAU * hz * t)) *
      Math.min(1, 300 * t) *
      Math.exp(-12 * t),
  };
}

const ROOTS = [55, 43.65, 65.41, 49];

/**
 * A mono `Pcm` of a groove, with the `beats` in it in seconds. `lead` is the silence before it, `chords`
 * adds a pad that changes with each bar, `melody` is plucked notes to a beat, `looseness` is how far a hit
 * may miss, in seconds, `firstStep` is the first sixteenth played, and `tempoAt(beat)` multiplies the tempo.
 */
export function groove(name, bpm, options = {}) {
  const { seconds = 20, sampleRate = 24_000, seed = 1, lead = 0, firstStep = 0 } = options;
  const { chords = false, melody = 0, looseness = 0, tempoAt = () => 1 } = options;
  const { swing = 0.5, beatsInBar = 4, ...parts } = GROOVES[name];
  const random = seeded(seed);
  const kit = kitOf(random);
  const samples = new Float32Array(Math.round((lead + seconds) * sampleRate));
  const play = (time, length, voice) => {
    const start = Math.max(0, Math.round(time * sampleRate));
    const count = Math.min(length * sampleRate, samples.length - start);
    for (let i = 0; i < count; i++)
      samples[start + i] += 0.6 * voice(i / sampleRate) * Math.min(1, (count - i) / 400);
  };
  const beats = [];
  for (let beat = 0, time = lead; time < lead + seconds; beat++) {
    const period = 60 / bpm / tempoAt(beat);
    const root = ROOTS[Math.floor(beat / beatsInBar) % ROOTS.length];
    for (const [i, share] of [0, swing / 2, swing, (1 + swing) / 2].entries()) {
      if (4 * beat + i < firstStep) continue;
      if (melody && i % (4 / melody) === 0) {
        const hz = root * random.pick([6, 8, 9, 10, 12]);
        play(time + share * period, Math.min(0.3, period / melody), (t) => kit.note(t, hz));
      }
      for (const [part, steps] of Object.entries(parts)) {
        const gain = { x: 1, o: 0.45 }[steps[(4 * beat + i) % steps.length]];
        const at = time + share * period + looseness * (2 * random() - 1);
        if (gain) play(at, part === 'hat' ? 0.12 : 0.3, (t) => gain * kit[part](t, root));
      }
    }
    if (chords && beat % beatsInBar === 0) {
      const triad = (t) => [4, 5, 6].reduce((sum, n) => sum + Math.sin(TAU * n * root * t), 0);
      play(time, beatsInBar * period, (t) => 0.06 * triad(t) * Math.min(1, 20 * t));
    }
    beats.push(time);
    time += period;
  }
  return { sampleRate, channelCount: 1, samples, beats };
}

/** Asserts that a grid has this tempo, and these beats (in seconds) but perhaps for the last. */
export function assertGrid(grid, bpm, beats, label = '', tolerance = 0.003) {
  assert.ok(Math.abs(grid.bpm - bpm) < 0.05, `${label}: ${grid.bpm} BPM, not ${bpm}`);
  assert.ok(grid.confidence > 0.5 && grid.confidence <= 1, `${label}: ${grid.confidence}`);
  assert.is(grid.firstBeat, grid.beats[0]);
  assert.ok(
    Math.abs(grid.beats.length - beats.length) <= 1,
    `${label}: ${grid.beats.length} beats`,
  );
  for (const [i, frame] of grid.beats.slice(0, beats.length).entries()) {
    const error = frame / 48_000 - beats[i];
    assert.ok(
      Number.isInteger(frame) && Math.abs(error) < tolerance,
      `${label}: beat ${i} is ${error} s off`,
    );
  }
}
