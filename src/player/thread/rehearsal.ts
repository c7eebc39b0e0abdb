// Code runs many times slower until V8 has compiled it, and tables are made on first use. Left to the
// first block that needs them, those take several blocks' time. So a mixer of no account plays first.
import { makePadded } from '../../audio/stretch/sound.js';
import { filterFor, MAX_SEMITONES } from '../../audio/stretch/varispeed.js';
import type { MixRow } from '../../events/rows.js';
import { arrange } from '../../mix/arrangement.js';
import type { EffectSettings } from '../../mix/live/settings.js';
import { makeBlock } from '../../mix/processor.js';
import { SAMPLE_RATE } from '../../time/units.js';
import { Marks } from '../marks.js';
import type { Command } from '../protocol.js';
import { apply } from './apply.js';
import { Mixer } from './mixer.js';
import { Sounds } from './sounds.js';

const [BLOCKS, BLOCK_FRAMES] = [48, 512];

const EFFECTS: readonly EffectSettings[] = [
  { type: 'compressor', strength: 0.5, thresholdDb: -30, kneeDb: 6, attackMs: 1, releaseMs: 9 },
  { type: 'distortion', drive: 0.1 },
  { type: 'echo', wet: 0.5, bpm: 999, feedback: 0.5 },
  { type: 'eq', band: 'low', db: -1.5 },
  { type: 'filter', mode: 'lowpass', hz: 5000.5 },
  { type: 'flanger', wet: 0.5 },
  { type: 'lfoFilter', wet: 0.5, mode: 'lowpass', centerHz: 900, depthHz: 400 },
  { type: 'panner', wet: 0.5, depth: 0.5 },
  { type: 'phaser', wet: 0.5 },
  { type: 'robot', wet: 0.5, hz: 50 },
  { type: 'roll', wet: 0.5, bpm: 999 },
  { type: 'trance', wet: 0.5, bpm: 999, duty: 0.5 },
];

function drumming(): Float32Array {
  const padded = makePadded(SAMPLE_RATE / 2);
  for (let i = 0; i < padded.length; i += 3) padded[i] = ((i * i) % 7) / (9 + ((i >> 6) % 150));
  return padded;
}

function programme(): Command {
  const curve = { shape: 'cosine', points: [0.5, 1] };
  const rows = [
    { type: 'tempo', bpm: 125 },
    { type: 'load', title: 'A' },
    { type: 'volume', gain: curve },
    { type: 'filter', mode: 'lowpass', hz: { shape: 'linear', points: [900, 9000] } },
    { type: 'echo', at: 0.25, wet: curve, feedback: 0.5 },
    { type: 'spin', at: 0.5, until: 0.75, speed: 0.5 },
    { type: 'unload', at: 2 },
  ];
  const mix = rows.map((row, id) => ({ at: 0, deck: 1, id, ...row }) as MixRow & { id: number });
  const music = [{ title: 'A', composer: '', path: 'A', bpm: 120, firstBeat: 0, rows: [] }];
  const { frames, tempo, decks } = arrange({ mix, music });
  const plans = [{ key: 'A', plan: decks[0]! }];
  return {
    type: 'programme',
    programme: { frames, tempo: tempo.excerpt(0, frames), decks: plans },
  };
}

export function rehearse(): void {
  for (let step = 0; step <= MAX_SEMITONES; step++) filterFor(2 ** ((step - 0.5) / 12));
  const sounds = new Sounds(() => {});
  const mixer = new Mixer(sounds, new Marks(), true, { onEnd() {}, onDeckEnd() {}, onStall() {} });
  const send = (command: Command) => apply(command, mixer, sounds);
  for (const id of ['A', 1, 2]) send({ type: 'sound', id, padded: drumming() });
  send(programme());
  for (const deck of [1, 2]) send({ type: 'addDeck', deck, marks: new Marks().buffer });
  while (mixer.prepare());
  send({ type: 'play' });
  const block = makeBlock();
  for (let i = 0; i < BLOCKS; i++) {
    for (const deck of [1, 2]) {
      send({ type: 'driveDeck', deck, speed: 0.95 + (i % 7) / 99, keylock: deck === 1 });
      send(i % 20 === 19 ? { type: 'cueDeck', deck, frame: 99 } : { type: 'playDeck', deck });
    }
    if (i === 1)
      EFFECTS.forEach((settings, id) => send({ type: 'effect', strip: 1, id, settings }));
    if (i % 4 === 0) {
      const settings = { type: 'filter', mode: 'lowpass', hz: 900 + i } as const;
      send({ type: 'effect', strip: 2, id: 0, settings });
      send({ type: 'gain', strip: 2, gain: i / BLOCKS });
      send({ type: 'fire', id: 1, gain: 0.5 });
      send({ type: 'hush', id: 1 });
    }
    mixer.render(block, BLOCK_FRAMES);
  }
}
