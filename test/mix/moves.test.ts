import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertSamples } from '../support/audio.ts';
import {
  attacksIn,
  BEAT,
  below,
  cents,
  mixed,
  near,
  peakOf,
  pitchOf,
  RATE,
  roughnessOf,
  tonesFile,
} from '../support/mixing.ts';
import { wavFile } from '../support/project.ts';

/** Each sample tells which frame it is. */
const SCALE = 2 ** 22;
const RULER = await wavFile(80 * RATE, (frame) => frame / SCALE);
const TONE = await tonesFile(20, [440]);
const span = { at: 2, until: 4 };

/** Checks where in the music the deck is heard, on each of these beats of the mix. */
async function assertPlaces(rows, places, options = {}) {
  const { left } = await mixed(RULER, rows, options);
  const beat = (60 * RATE) / (options.bpm ?? 120);
  for (const [at, place] of Object.entries(places)) {
    const expected = place * BEAT;
    near(
      left[Math.round(at * beat)] * SCALE,
      expected,
      3 + 5e-5 * expected,
      `the place at beat ${at}`,
    );
  }
}

test('a spin runs from where the deck is, which then goes on from where it would have been', async () => {
  for (const speed of [-0.5, 0.25, 2, 16]) {
    const places = { 1: 1, 2.5: 2 + speed / 2, 3.5: 2 + 1.5 * speed, 4: 4, 7: 7 };
    await assertPlaces([{ type: 'spin', ...span, speed }], places);
    await assertPlaces([{ type: 'spin', ...span, speed }], places, { bpm: 150, keylock: false });
  }
});

test('a scratch runs from its frame, even a minute away and back', async () => {
  const rows = [
    { type: 'scratch', at: 1, until: 2, frame: 140 * BEAT, speed: -1.5 },
    { type: 'scratch', at: 2, until: 3, frame: 20 * BEAT, speed: 1 },
    { type: 'scratch', at: 4, until: 7, frame: 150 * BEAT, speed: -16 },
  ];
  await assertPlaces(rows, { 1.5: 139.25, 2.5: 20.5, 3.5: 3.5, 5: 134, 6.5: 110, 7.5: 7.5 });
});

test('a move inside another starts where that one is, and a cue moves both', async () => {
  const outer = { type: 'spin', at: 1, until: 7, speed: 2 };
  await assertPlaces([outer, { type: 'spin', ...span, speed: -1 }], { 3: 2, 5: 9, 7.5: 7.5 });
  await assertPlaces([outer, { type: 'cue', at: 3, frame: 50 * BEAT }], { 2: 3, 4: 52, 7.5: 54.5 });
});

test('a record is silent when it is stopped, paused, or spun off its start', async () => {
  const silence = async (...rows) => peakOf((await mixed(TONE, rows)).left, 3 * BEAT, 3.9 * BEAT);
  assert.is(await silence({ type: 'spin', ...span, speed: 0 }), 0);
  assert.is(await silence({ type: 'spin', ...span, speed: -4 }), 0);
  assert.is(await silence({ type: 'spin', ...span, speed: 2 }, { type: 'pause', at: 3 }), 0);
});

test('reverse gives the same samples backwards', async () => {
  const { left } = await mixed(RULER, [{ type: 'reverse', at: 4, until: 6 }]);
  const part = left.subarray(4 * BEAT + 240, 6 * BEAT - 240);
  assertSamples(
    part,
    part.map((_, i) => (4 * BEAT - 240 - i) / SCALE),
    0,
  );
});

test('each move has the pitch that it should, with keylock and without', async () => {
  for (const [rows, locked, free = 1.25 * locked] of [
    [[{ type: 'spin', speed: -0.5 }], 0.625, 0.625],
    [[{ type: 'scratch', frame: 0, speed: 3 }], 3.75, 3.75],
    [[{ type: 'reverse', speed: 0.7 }], 1],
    [[{ type: 'reverse' }], 1],
    [[{ type: 'pitch', ratio: 1.5 }], 1.5],
    [[{ type: 'pitch', ratio: 0.3 }], 0.3],
    [[{ type: 'pitch', ratio: 1.5 }, { type: 'pitch', ratio: 2 }, { type: 'reverse' }], 3],
  ]) {
    for (const keylock of [true, false]) {
      const { left } = await mixed(
        TONE,
        rows.map((row) => ({ ...row, at: 5, until: 8 })),
        { bpm: 150, keylock },
      );
      const [from, to] = [5.2 * 19_200, 7.8 * 19_200];
      near(
        cents(pitchOf(left, from, to), 440 * (keylock ? locked : free)),
        0,
        0.1,
        JSON.stringify([rows, keylock]),
      );
      near(peakOf(left, from, to), 0.5, 0.01, 'the level');
    }
  }
});

test('pitch and reverse keep the beat', async () => {
  const clicks = await wavFile(20 * BEAT, (frame) =>
    frame % BEAT < 40 ? 0.8 * Math.sin((Math.PI * (frame % BEAT)) / 40) : 0,
  );
  for (const [row, step] of [
    [{ type: 'pitch', ratio: 1.5 }, 1],
    [{ type: 'pitch', ratio: 0.6 }, 1],
    [{ type: 'reverse' }, 1],
    [{ type: 'reverse', speed: 2 }, 0.5],
  ]) {
    const { left } = await mixed(clicks, [{ ...row, at: 10, until: 14 }], { beats: 16, bpm: 128 });
    const attacks = attacksIn(left.subarray(10.2 * 22_500, 13.8 * 22_500), 0.1);
    assert.is(attacks.length, 4 / step - 1, JSON.stringify(row));
    attacks.forEach((frame, i) =>
      near(frame, ((i + 1) * step - 0.2) * 22_500, 150, JSON.stringify(row)),
    );
  }
});

test('one move hands over to the next with no click, and none of the plain deck between', async () => {
  const rows = [
    { type: 'spin', at: 1, until: 2, speed: 0 },
    { type: 'spin', at: 2, until: 3, speed: 0 },
  ];
  assert.is(peakOf((await mixed(TONE, rows)).left, BEAT + 240, 3 * BEAT - 240), 0);
  const scratches = [0.7, -0.9, 0.4].map((speed, i) => ({
    type: 'scratch',
    at: 1 + i / 4,
    until: 1.25 + i / 4,
    frame: 90_001 * (i + 1),
    speed,
  }));
  below(roughnessOf((await mixed(TONE, scratches)).left), 1e-3);
});

test.run();
