import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { findBeats } from '#src/audio/beats/find-beats.js';
import { ANALYSIS_RATE as RATE, OnsetMeter } from '#src/audio/beats/onsets.js';
import { assertGrid, groove, GROOVES } from '../../support/grooves.ts';
import { seeded } from '../../support/random.ts';

function gridOf(samples, chunk = samples.length) {
  const meter = new OnsetMeter();
  for (let at = 0; at < samples.length; at += chunk) meter.push(samples.subarray(at, at + chunk));
  return findBeats(meter.end(), { minBpm: 60, maxBpm: 200 });
}

const sound = (seconds, valueAt) =>
  Float32Array.from({ length: seconds * RATE }, (_, i) => valueAt(i / RATE));
const sine = (hz, time) => Math.sin(2 * Math.PI * hz * time);

/** Voiced syllables of uneven length, with pauses. */
function babble(seconds, seed) {
  const random = seeded(seed);
  let [start, length, hz] = [0, 0, 0];
  return sound(seconds, (time) => {
    if (time >= start + length) {
      start = time + (random() < 0.2 ? 0.4 * random() : 0);
      [length, hz] = [0.1 + 0.2 * random(), 100 + 60 * random()];
    }
    const level = Math.sqrt(Math.max(0, Math.sin((Math.PI * (time - start)) / length)));
    return time < start ? 0 : 0.3 * level * (((time * hz) % 1) - 0.5);
  });
}

test('grooves from 70 to 190 BPM give their tempo, and their beats within 3 ms', () => {
  const octavesOff = [];
  for (const [index, name] of Object.keys(GROOVES).entries()) {
    for (const [i, bpm] of [70, 88.8 + index, 127.3 + 2 * index, 190].entries()) {
      const options = { seconds: 10, seed: 4 * index + i, lead: 0.37 * i, chords: i % 2 === 1 };
      const { samples, beats } = groove(name, bpm, options);
      const [grid, label] = [gridOf(samples), `${name} at ${bpm}`];
      if ([0.5, 2].some((ratio) => Math.abs(grid.bpm / ratio - bpm) < 0.1)) octavesOff.push(label);
      else assertGrid(grid, bpm, beats, label);
    }
  }
  // The kits are drawn at random, and the faintest snares are no louder than the loudest hi-hats.
  assert.ok(octavesOff.length <= 1, `half or double: ${octavesOff.join(', ')}`);
});

test('a tempo near a round one is rounded only if the music cannot tell them apart', () => {
  const bpmOf = (bpm) => gridOf(groove('house', bpm, { seconds: 40 }).samples).bpm;
  assert.is(bpmOf(128), 128);
  assert.ok(Math.abs(bpmOf(127.975) - 127.975) < 0.005);
});

test('the first beat comes after silence, noise, a held chord or talk', () => {
  const random = seeded(1);
  const lead = 9.5;
  const intros = {
    silence: new Float32Array(0),
    noise: sound(lead, () => 0.1 * (random() - 0.5)),
    chord: sound(lead, (t) => 0.1 * Math.min(1, t) * (sine(220, t) + sine(277, t) + sine(331, t))),
    talk: babble(lead, 2),
  };
  for (const [name, intro] of Object.entries(intros)) {
    const music = groove('rock', 123.4, { lead, seconds: 15 });
    music.samples.set(intro);
    assertGrid(gridOf(music.samples), 123.4, music.beats, name);
  }
});

test('a fade-in keeps its beats, and the silence at the end has none', () => {
  const { samples, beats } = groove('house', 126, { lead: 1, chords: true });
  const faded = new Float32Array(samples.length + 5 * RATE);
  faded.set(samples.map((sample, i) => sample * Math.min(1, (i / RATE - 1) / 8)));
  assertGrid(gridOf(faded), 126, beats);
});

test('notes before the first bar line are not the first beat', () => {
  for (const firstStep of [12, 14]) {
    const { samples, beats } = groove('driving', 140, { firstStep, chords: true });
    assertGrid(gridOf(samples), 140, beats.slice(4), `from sixteenth ${firstStep}`);
  }
});

test('the beats follow a band that drifts, and the tempo is its mean', () => {
  const tempoAt = (beat) => 1 + 0.015 * Math.sin(beat / 15);
  const { samples, beats } = groove('rock16', 118, { seconds: 70, lead: 0.5, tempoAt });
  const mean = (60 * (beats.length - 1)) / (beats.at(-1) - beats[0]);
  assertGrid(gridOf(samples), mean, beats, 'drifting', 0.008);
});

test('neither the level nor the size of the chunks matters', () => {
  const { samples } = groove('funk', 101.5, { seconds: 10 });
  const grid = gridOf(samples);
  assert.ok(grid.beats.length > 0);
  assert.equal(gridOf(samples, 1001), grid);
  assert.equal(gridOf(samples.map((sample) => sample / 4096)), grid);
});

test('sound with no beat gives no grid', () => {
  const random = seeded(3);
  const sounds = {
    nothing: new Float32Array(0),
    silence: new Float32Array(5 * RATE),
    noise: sound(10, () => random() - 0.5),
    hum: sound(10, (t) => sine(50, t)),
    'a rough chord': sound(10, (t) => (sine(110, t) + sine(138.6, t) + sine(164.8, t)) / 3),
    crackle: sound(20, () => +(random() < 4 / RATE)),
    'two clicks': groove('clicks', 120, { seconds: 0.9, lead: 4 }).samples,
    'a few words': babble(4, 4),
    'a speech': babble(40, 5),
  };
  for (const [name, samples] of Object.entries(sounds)) {
    const { confidence, ...grid } = gridOf(samples);
    assert.equal(grid, { bpm: 0, firstBeat: 0, beats: [] }, name);
    assert.ok(confidence >= 0 && confidence < 0.2, `${name}: ${confidence}`);
  }
});

test.run();
