import { mixdown } from 'groovelog';
import { decodeAudio } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertSamples } from '../support/audio.ts';
import { fails } from '../support/fails.ts';
import {
  attacksIn,
  BEAT,
  below,
  cents,
  decibels,
  mixed,
  near,
  noiseFile,
  peakOf,
  pitchOf,
  RATE,
  rmsOf,
  roughnessOf,
  side,
  sine,
  toneIn,
  tonesFile,
  trackOf,
} from '../support/mixing.ts';
import { wavFile, withEditor } from '../support/project.ts';

const TEMPOS = [90, 128, 174];
const MS = RATE / 1000;
const framesOf = (beats, bpm) => (beats * 60 * RATE) / bpm;
const click = (since) =>
  since >= 0 && since < 600 ? 0.8 * Math.cos(since / 4) * Math.exp(-since / 60) : 0;
const CLICKS = await wavFile(40 * BEAT, (frame) => click(frame % BEAT));
const TONE = await tonesFile(12, [440]);
const NOISE = await noiseFile(8);

function assertOnBeats(left, expected, label, tolerance = 1.5 * MS) {
  const attacks = attacksIn(left, 0.05);
  assert.is(
    attacks.length,
    expected.length,
    `${label}: ${attacks.length} clicks of ${expected.length}`,
  );
  attacks.forEach((frame, i) => near(frame, expected[i], tolerance, `${label}: click ${i}`));
}

const grid = (count, bpm, step = 1) =>
  Array.from({ length: count }, (_, i) => framesOf(i * step, bpm));

test('every click comes once, on its beat, and with keylock is the very same click', async () => {
  for (const bpm of [60, ...TEMPOS, 240]) {
    for (const keylock of [true, false]) {
      const { left } = await mixed(CLICKS, [], { beats: keylock ? 32 : 31.9, bpm, keylock });
      assertOnBeats(
        left,
        grid(32, bpm),
        `${bpm} BPM, keylock ${keylock}`,
        (bpm === 60 ? 3 : 1.5) * MS,
      );
      if (!keylock) continue;
      const expected = new Float32Array(left.length);
      for (const at of attacksIn(left, 0.05))
        for (let i = 0; i < 600; i++) expected[at + i] = click(i);
      assertSamples(left, expected, 3e-4, `${bpm} BPM`);
    }
  }
});

test('sixteenths, and clicks of one sample, are neither dropped nor doubled', async () => {
  const path = await wavFile(9 * BEAT, (frame) => (frame % (BEAT / 4) === 0 ? 0.8 : 0));
  for (const bpm of TEMPOS) {
    const { left } = await mixed(path, [], { bpm });
    assertOnBeats(left, grid(32, bpm, 1 / 4), `${bpm} BPM`);
    for (const at of attacksIn(left, 0.05)) near(left[at], 0.8, 0.02, 'a click');
  }
});

test('nothing has drifted after ten minutes', async () => {
  const path = await wavFile(1741 * BEAT, (frame) => click(frame % BEAT));
  for (const keylock of [true, false]) {
    const { samples } = await mixdown(trackOf(path, [], { beats: 1740, bpm: 174, keylock }), {
      from: 1735.5,
    });
    assertOnBeats(
      side(samples, 0),
      grid(4, 174).map((frame) => frame + framesOf(0.5, 174)),
      'the end',
    );
  }
});

test("beats meet through the mix's tempo changes and the music's, from a first beat and after a cue", async () => {
  const beatFrames = (changes, count, origin = 0) => {
    const frames = [origin];
    for (let i = 0, bpm; i < count - 1; i++)
      frames.push(frames[i] + framesOf(1, (bpm = changes[i] ?? bpm)));
    return frames;
  };
  const [own, wanted] = [
    { 0: 120, 5: 100, 11: 141.5, 17: 128 },
    { 0: 128, 3: 90, 5: 100, 9: 174, 14: 128 },
  ];
  const rowsOf = (changes) => Object.entries(changes).map(([at, bpm]) => ({ at: Number(at), bpm }));
  const clicks = beatFrames(own, 30, 7001).map(Math.round);
  const path = await wavFile(clicks.at(-1), (frame) =>
    click(frame - clicks.findLast((at) => at <= frame)),
  );
  const rows = [
    ...rowsOf(wanted).map((row) => ({ type: 'tempo', ...row })),
    { type: 'cue', at: 20, frame: clicks[3] },
  ];
  for (const keylock of [true, false]) {
    const music = { firstBeat: 7001, rows: rowsOf(own) };
    const { left } = await mixed(path, rows, { beats: 30, keylock, music });
    assertOnBeats(left, beatFrames(wanted, 30), `keylock ${keylock}`);
  }
});

test('keylock keeps a tone pure and in tune; without it the pitch follows the speed', async () => {
  for (const bpm of TEMPOS) {
    for (const keylock of [true, false]) {
      const { left } = await mixed(TONE, [], { bpm, keylock });
      const [hz, from, to] = [keylock ? 440 : (440 * bpm) / 120, RATE / 4, left.length - RATE / 4];
      near(cents(pitchOf(left, from, to), hz), 0, 0.01, 'the pitch');
      const { level, phase } = toneIn(left, hz, from, to);
      near(level, 0.5, 0.002, 'the level');
      const rest = left.map(
        (sample, i) => sample - level * Math.sin((2 * Math.PI * hz * i) / RATE + phase),
      );
      below(decibels(rmsOf(rest, from, to) / 0.5), keylock ? -55 : -90, `the rest at ${bpm} BPM`);
    }
  }
});

test('a low chord holds steady under a beat, whose clicks stay sharp', async () => {
  const chord = [55, 110, 164.81, 220, 277.18, 329.63];
  const path = await wavFile(
    10 * BEAT,
    (frame) =>
      click(frame % (BEAT / 2)) + chord.reduce((sum, hz) => sum + 0.08 * sine(hz, frame), 0),
  );
  for (const bpm of TEMPOS) {
    const { left } = await mixed(path, [], { bpm });
    for (let from = 0; from + RATE / 4 < left.length; from += RATE / 10) {
      for (const hz of chord)
        near(decibels(toneIn(left, hz, from, from + RATE / 4).level / 0.08), 0, 0.5, `${hz} Hz`);
    }
    const highs = left.map((sample, i) => (i > 1 ? sample - 2 * left[i - 1] + left[i - 2] : 0));
    assertOnBeats(
      highs.fill(0.5, 0, 1).map((x) => 5 * x),
      grid(16, bpm, 1 / 2),
      `${bpm} BPM`,
      5 * MS,
    );
  }
});

test('channels keep their phases to each other', async () => {
  const noise = side((await decodeAudio(NOISE)).samples, 0);
  for (const factor of [1, -1, 0]) {
    const path = await wavFile(
      noise.length,
      (frame, channel) => noise[frame] * (channel ? factor : 1),
    );
    const { left, right } = await mixed(path, [], { beats: 4, bpm: 131 });
    assertSamples(
      right,
      left.map((sample) => sample * factor),
      1e-7,
    );
    near(decibels(rmsOf(left) / rmsOf(noise)), 0, 1, 'the level of noise');
  }
  const apart = await wavFile(5 * BEAT, (frame, channel) => 0.5 * sine(300, frame + 20 * channel));
  const { left, right } = await mixed(apart, [], { beats: 4, bpm: 97 });
  const lag = toneIn(right, 300).phase - toneIn(left, 300).phase;
  near(Math.sin(lag), sine(300, 20), 1e-3, 'the phase');
});

test("at the music's own tempo the samples pass unchanged, and the joins do not click or dip", async () => {
  const tempos = [
    { type: 'tempo', at: 2, bpm: 133 },
    { type: 'tempo', at: 6, bpm: 120 },
  ];
  const back = Math.round(2 * BEAT + framesOf(4, 133));
  const source = (await decodeAudio(NOISE)).samples;
  for (const keylock of [true, false]) {
    const { samples } = await mixed(NOISE, tempos, { keylock });
    assertSamples(samples.subarray(0, 4 * BEAT), source.subarray(0, 4 * BEAT), 0);
    assertSamples(samples.subarray(2 * back), source.subarray(12 * BEAT, 16 * BEAT), 0);
    const { left } = await mixed(TONE, tempos, { keylock });
    below(roughnessOf(left), 0.01, 'roughness');
    for (let at = 0; at + 120 < left.length; at += 60)
      near(peakOf(left, at, at + 120), 0.5, 0.02, `the level at ${at}`);
  }
});

test('a faster record does not alias', async () => {
  const { left } = await mixed(await tonesFile(4, [19_000]), [], {
    beats: 4,
    bpm: 174,
    keylock: false,
  });
  below(decibels(peakOf(left, 500) / 0.5), -80);
});

test('a speed, a length or a pile of rows past its limit is refused before anything is read', async () => {
  await fails(
    mixdown(trackOf('/gone.wav', [{ type: 'tempo', at: 4, bpm: 1921 }])),
    'out_of_range',
    /load at beat 0.*120 BPM where the mix is at 1921.*1\/16 to 16/,
  );
  await fails(mixdown(trackOf('/gone.wav', [], { beats: 200_000 })), 'out_of_range', /27.8 hours/);
  const pile = Array.from({ length: 1025 }, () => ({ type: 'distortion', at: 1, drive: 0 }));
  await fails(mixdown(trackOf('/gone.wav', pile)), 'out_of_range', /1024 rows/);
  await withEditor(async (editor) => {
    await editor.addMusic({ title: 'A', path: TONE, bpm: 120 });
    await editor.mix.addAll(trackOf(TONE, [], { bpm: 7 }).mix);
    await fails(editor.render('Set'), 'out_of_range', /mix is at 7,/);
  });
});

test.run();
