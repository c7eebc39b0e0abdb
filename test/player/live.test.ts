// The mixer is driven here on an offline clock, so that each change falls on a known frame.
import { decodeAudio } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { makePadded, PADDING } from '#src/audio/stretch/sound.js';
import { parseEffect } from '#src/mix/live/settings.js';
import { Marks } from '#src/player/marks.js';
import { apply } from '#src/player/thread/apply.js';
import { Mixer } from '#src/player/thread/mixer.js';
import { Sounds } from '#src/player/thread/sounds.js';
import { EVERY_MIX_ROW } from '../support/every-row.ts';
import { attacksIn, below, cents, inBlocks, near, noiseFile, peakOf } from '../support/mixing.ts';
import { pitchOf, RATE, rmsOf, roughnessOf, side, sine, trackOf } from '../support/mixing.ts';
import { sameSamples } from '../support/playing.ts';
import { seeded } from '../support/random.ts';

const BLOCK = 480;
const stereo = (frames, sampleAt) =>
  Float32Array.from({ length: 2 * frames }, (_, i) => sampleAt(i >> 1));
const TONE = stereo(8 * RATE, (frame) => 0.5 * sine(440, frame));

/** A playing mixer with `music` on deck 1, which is paused. */
function rig(music) {
  const ends = [];
  const sounds = new Sounds(() => {});
  const marks = new Marks();
  const mixer = new Mixer(sounds, new Marks(), true, { onDeckEnd: (_, at) => ends.push(at) });
  const blocks = [];
  const send = (type, fields = {}) =>
    apply({ type, id: 1, deck: 1, strip: 1, ...fields }, mixer, sounds);
  const padded = makePadded(music.length / 2);
  padded.set(music, PADDING);
  send('sound', { padded });
  send('addDeck', { marks: marks.buffer });
  send('play');
  return {
    send,
    ends,
    positionAt: (frame) => marks.positionBy(marks.find(frame), frame),
    drive: (speed, keylock = true) => send('driveDeck', { speed, keylock }),
    run(count, beforeBlock = () => {}) {
      for (let i = 0; i < count; i++) {
        beforeBlock(i);
        blocks.push(new Float32Array(2 * BLOCK));
        mixer.render(blocks.at(-1), BLOCK);
      }
    },
    get samples() {
      const all = new Float32Array(blocks.length * 2 * BLOCK);
      blocks.forEach((block, i) => all.set(block, i * 2 * BLOCK));
      return all;
    },
    get left() {
      return side(this.samples, 0);
    },
  };
}

const noisePath = await noiseFile(2);
const NOISE = (await decodeAudio(noisePath)).samples;

test('at its own speed a deck passes its samples unchanged, and stops at their end', () => {
  const deck = rig(NOISE.subarray(0, 2 * 10_000));
  deck.send('playDeck');
  deck.run(25);
  sameSamples(deck.samples.subarray(0, 20_000), NOISE.subarray(0, 20_000));
  assert.is(peakOf(deck.samples, 20_000), 0);
  assert.equal(
    [deck.ends, deck.positionAt(5000), deck.positionAt(12_000)],
    [[10_080], 5000, 10_000],
  );
});

test('keylock keeps the pitch and the level while the tempo is ridden; without it the pitch follows', () => {
  for (const keylock of [true, false]) {
    const deck = rig(TONE);
    deck.drive(0.9, keylock);
    deck.send('playDeck');
    deck.run(200, (i) => deck.drive(0.9 + i / 500, keylock));
    deck.drive(1.3, keylock);
    deck.run(100);
    const { left } = deck;
    near(cents(pitchOf(left, 210 * BLOCK), keylock ? 440 : 440 * 1.3), 0, 0.1, 'the pitch');
    if (keylock) near(cents(pitchOf(left, 20 * BLOCK, 200 * BLOCK), 440), 0, 0.5, 'the pitch');
    for (let at = 20 * BLOCK; at < 290 * BLOCK; at += 4800)
      near(rmsOf(left, at, at + 4800), 0.5 * Math.SQRT1_2, 0.005, `the level at ${at}`);
    below(roughnessOf(left, 20 * BLOCK), 0.001, 'the roughness');
  }
});

test('through changes of tempo each beat is heard once, where the clock says that it is', () => {
  const period = 12_000;
  const clicks = stereo(20 * RATE, (frame) => ((frame + period / 2) % period < 8 ? 0.9 : 0));
  const random = seeded(3);
  const deck = rig(clicks);
  deck.drive(1.05);
  deck.send('playDeck');
  let speed = 1.05;
  deck.run(1200, () =>
    deck.drive((speed = Math.min(1.3, Math.max(0.7, speed + (random() - 0.5) / 50)))),
  );
  const heard = attacksIn(deck.left, 0.3).map((frame) => deck.positionAt(frame));
  assert.is(heard.length, Math.round(deck.positionAt(1200 * BLOCK) / period));
  heard.forEach((position, i) => near(position, (i + 0.5) * period, 144, `beat ${i}`));
});

test('after wild changes of speed a stretch is back on its clock', () => {
  const clicks = stereo(60 * RATE, (frame) => (frame % 24_000 < 8 ? 0.9 : 0));
  const random = seeded(5);
  const deck = rig(clicks);
  deck.send('playDeck');
  deck.run(300, (i) => i % 7 === 0 && deck.drive(2 ** (8 * random() - 4)));
  deck.drive(1.1);
  deck.run(300);
  const heard = attacksIn(deck.left, 0.3).filter((frame) => frame > 350 * BLOCK);
  assert.ok(heard.length >= 5);
  for (const frame of heard) near((deck.positionAt(frame) + 12_000) % 24_000, 12_000, 144);
});

test('cueing, pausing, turning back and unloading never click', () => {
  const deck = rig(TONE);
  deck.send('playDeck');
  const moves = [
    () => deck.send('cueDeck', { frame: 100_027 }),
    () => deck.drive(1.2),
    () => deck.drive(1.2, false),
    () => deck.drive(-2, false),
    () => deck.drive(0, false),
    () => deck.drive(1),
    () => deck.send('pauseDeck'),
    () => deck.send('playDeck'),
    () => deck.send('gain', { gain: 0.1 }),
    () => deck.send('gain', { gain: 1 }),
    () => deck.send('pause'),
    () => deck.send('play'),
    () => deck.send('removeDeck'),
  ];
  const levels = [];
  for (const move of moves) {
    deck.run(11);
    move();
    deck.run(10);
    levels.push(Math.round(10 * peakOf(deck.left.subarray(-2 * BLOCK))));
  }
  assert.equal(levels.map(Math.sign), [1, 1, 1, 1, 0, 1, 0, 1, 1, 1, 0, 1, 0]);
  // A cut in this tone would come to about 0.5.
  below(roughnessOf(deck.left), 0.02, 'the roughness');
});

const EFFECTS = EVERY_MIX_ROW.filter(
  ({ type, until }) => until && !/volume|spin|pitch|reverse|scratch/.test(type),
).map(({ at: _at, until: _until, deck: _deck, ...row }) =>
  Object.fromEntries(
    Object.entries(row).map(([key, value]) => [key, value.points?.at(-1) ?? value]),
  ),
);

test('each live effect sounds as its mix row does, on a deck and on the master', async () => {
  assert.is(EFFECTS.length, 12);
  for (const [i, settings] of EFFECTS.entries()) {
    const expected = await inBlocks(
      trackOf(noisePath, [{ ...settings, at: 0 }], { beats: 3 }),
      4096,
    );
    const deck = rig(NOISE);
    deck.send('effect', { strip: i % 2, settings: parseEffect(settings) });
    deck.send('playDeck');
    deck.run(100);
    const error = deck.samples.map((sample, at) => sample - expected[at]);
    below(peakOf(error), 1e-5, `the error of ${settings.type}`);
  }
});

const CHANGES = {
  filter: { hz: 300 },
  eq: { db: 12 },
  distortion: { drive: 0 },
  compressor: { thresholdDb: -40, strength: 1, attackMs: 0 },
  echo: { wet: 1, feedback: 0.9, bpm: 777 },
  lfoFilter: { centerHz: 300, depthHz: 0, bpm: 200 },
  flanger: { wet: 1, bpm: 90 },
  phaser: { wet: 1, bpm: 90 },
  trance: { duty: 0.9, bpm: 300 },
  panner: { depth: 0.1, bpm: 40 },
  roll: { wet: 0.2, bpm: 400 },
  robot: { hz: 333 },
};

test('each effect comes in, changes and goes out with no click, and the change is heard', () => {
  for (const settings of EFFECTS) {
    const [changed, unchanged] = [CHANGES[settings.type], {}].map((changes) => {
      const deck = rig(TONE);
      deck.send('playDeck');
      for (const next of [settings, { ...settings, ...changes }, undefined]) {
        deck.run(37);
        deck.send('effect', { settings: next });
      }
      deck.run(10);
      return deck.samples;
    });
    for (const channel of [0, 1]) below(roughnessOf(side(changed, channel)), 0.04, settings.type);
    assert.ok(peakOf(changed.map((sample, i) => sample - unchanged[i])) > 0.02, settings.type);
    const tail = (samples) => samples.subarray(2 * 115 * BLOCK, 2 * 121 * BLOCK);
    sameSamples(tail(changed), tail(TONE), settings.type);
  }
});

test('samples add up, sound during a pause, and past 64 the oldest make way', () => {
  const deck = rig(stereo(2000, () => 1 / 128));
  deck.send('pause');
  deck.run(1);
  deck.run(2, () => deck.send('fire', { gain: 2 }));
  deck.run(1, () => Array.from({ length: 99 }, () => deck.send('fire', { gain: 1 })));
  deck.run(1, () => deck.send('hush'));
  const levels = [0, 1, 2, 3, 4].map((block) => 128 * deck.left[block * BLOCK + 400]);
  assert.equal(levels, [0, 2, 4, 64, 0]);
});

test.run();
