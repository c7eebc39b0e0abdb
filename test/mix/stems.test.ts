// Whole mixes of random rows: they must be the same however they are cut up, and never blow up.
import { mixdown } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { arrange } from '#src/mix/arrangement.js';
import { planStems } from '#src/mix/stems.js';
import { parseTrack } from '#src/mix/track-schema.js';
import { assertSamples, joined } from '../support/audio.ts';
import { onBackend } from '../support/backends.ts';
import { EVERY_MIX_ROW } from '../support/every-row.ts';
import {
  BEAT,
  below,
  inBlocks,
  linear,
  mixed,
  noiseFile,
  peakOf,
  RATE,
  sine,
  trackOf,
} from '../support/mixing.ts';
import { needing } from '../support/needs.ts';
import { wavFile } from '../support/project.ts';
import { seeded } from '../support/random.ts';

const NOISE = await noiseFile(6);
const RANGES = {
  gain: [0, 100],
  hz: [1, 24_000],
  db: [-120, 48],
  drive: [0, 1],
  wet: [0, 1],
  strength: [0, 1],
  thresholdDb: [-120, 24],
  kneeDb: [0, 60],
  attackMs: [0, 10_000],
  releaseMs: [0, 60_000],
  bpm: [1, 60_000],
  feedback: [0, 1],
  centerHz: [1, 24_000],
  depthHz: [0, 24_000],
  duty: [0, 1],
  depth: [0, 1],
  speed: [-16, 16],
  ratio: [1 / 16, 16],
  frame: [0, 400_000],
};
const CURVES = { volume: 'gain', filter: 'hz', eq: 'db', distortion: 'drive' };
const SPANNED = EVERY_MIX_ROW.filter((row) => 'until' in row);

/** A row like `model`, whose numbers are often at the ends of their ranges. */
function randomRow(random, model) {
  const row = { ...model };
  for (const [field, [low, high]] of Object.entries(RANGES)) {
    if (!(field in row) || random() < 0.2) continue;
    const value = () =>
      random.pick([low, high, low + (high - low) * random(), low + (high - low) * random() ** 6]);
    const isCurve = field === (CURVES[row.type] ?? 'wet') && random() < 0.7;
    const points = Array.from({ length: random.pick([1, 2, 9, 3000]) }, value);
    row[field] = isCurve ? { shape: random.pick(['linear', 'cosine', 'cubic']), points } : value();
  }
  if (row.mode) row.mode = random.pick(['lowpass', 'highpass']);
  if (row.band) row.band = random.pick(['low', 'mid', 'high']);
  if (row.stage) row.stage = random.pick(['trim', 'fader']);
  if (row.frame) row.frame = Math.round(row.frame);
  if (row.type === 'reverse') row.speed = Math.max(1 / 16, Math.abs(row.speed));
  if (row.bpm && random() < 0.3) delete row.bpm;
  return row;
}

function randomTrack(seed, decks) {
  const random = seeded(seed);
  const beat = () => random.pick([random.below(5), random.below(20) / 4, 5 * random()]);
  const tempo = () => random.pick([120, 120, 100 + 60 * random(), 60, 900]);
  const rows = [1, 2, 3].map(() => ({ type: 'tempo', at: beat(), bpm: tempo() }));
  for (let deck = 1; deck <= decks; deck++) {
    if (deck > 1) {
      rows.push({ type: 'load', deck, at: random(), title: 'A', keylock: random() < 0.7 });
      rows.push({ type: 'unload', deck, at: 2 + beat() });
    }
    rows.push(
      { type: 'pause', deck, at: beat() },
      { type: 'cue', deck, at: beat(), frame: random.below(200_000) },
    );
    for (let i = 0; i < 12 / decks; i++) {
      const at = beat();
      const until = random.pick([undefined, at + 1e-4, at + 1, at + beat()]);
      rows.push({ ...randomRow(random, random.pick(SPANNED)), deck, at, until });
    }
  }
  const music = { firstBeat: random.below(999), rows: [{ at: beat(), bpm: tempo() }] };
  return trackOf(NOISE, rows, { beats: 5, music });
}

test('the samples are the same for any block size, any number of workers and any range', async () => {
  for (let seed = 0; seed < 24; seed++) {
    const track = randomTrack(seed, [1, 2, 3, 11][seed % 4]);
    const { samples } = await mixdown(track);
    assert.ok(samples.every(Number.isFinite) && peakOf(samples) > 0, `seed ${seed}`);
    assertSamples(
      (await mixdown(track, { workerThreadCount: 1 })).samples,
      samples,
      0,
      `seed ${seed}`,
    );
    assertSamples(
      await inBlocks(track, [7, 128, 480, 1001, 99_999][seed % 5]),
      samples,
      0,
      `seed ${seed} in blocks`,
    );
    const parts = await Promise.all(
      [{ to: 1.7 }, { from: 1.7, to: 3 }, { from: 3 }].map((range) => mixdown(track, range)),
    );
    assertSamples(joined(parts.map((part) => part.samples)), samples, 0, `seed ${seed} in ranges`);
  }
});

test('no setting in range blows up, nor any sweep', async () => {
  const random = seeded(5);
  const LIMITS = { volume: 101, eq: 400 };
  for (const model of SPANNED) {
    for (let trial = 0; trial < 12; trial++) {
      const row = { ...randomRow(random, model), at: 0.5, until: 2 };
      const { samples } = await mixed(NOISE, [row], {
        beats: 2.5,
        bpm: random.pick([120, 120, 174, 1920]),
        keylock: random() < 0.5,
      });
      below(peakOf(samples), LIMITS[row.type] ?? 8, JSON.stringify(row).slice(0, 200));
    }
  }
  const stack = ['low', 'high'].flatMap((band) =>
    Array(40).fill({ type: 'eq', at: 0, band, db: 48 }),
  );
  const loud = Array(60)
    .fill([
      { type: 'volume', at: 0, gain: 100 },
      { type: 'volume', at: 0, gain: 100, stage: 'trim' },
    ])
    .flat();
  assert.ok((await mixed(NOISE, [...stack, ...loud], { beats: 1 })).samples.every(Number.isFinite));
});

test('one wild sample in a file spoils nothing after it', async () => {
  const path = await wavFile(4 * BEAT, (frame) => (frame === 5000 ? 3e38 : 0.5 * sine(440, frame)));
  const { left } = await mixed(path, [{ type: 'eq', at: 0, band: 'mid', db: 1 }], {
    beats: 4,
    bpm: 125,
  });
  assert.ok(left.every(Number.isFinite));
  below(peakOf(left, 2 * BEAT), 0.6);
});

test('plays that follow each other are stems of their own, and a range warms up only what it is in', async () => {
  const rows = [200, 400].flatMap((at) => [
    { type: 'unload', at },
    { type: 'load', at, title: 'A' },
  ]);
  const track = trackOf(NOISE, rows, { beats: 600, bpm: 125 });
  const stemsOf = (start) =>
    planStems(arrange(parseTrack(track)), { start, end: 288 * RATE }).map((stem) => [
      stem.warmUp / RATE,
      stem.end / RATE,
    ]);
  assert.equal(stemsOf(0), [
    [0, 96],
    [96, 192],
    [192, 288],
  ]);
  assert.equal(stemsOf(200 * RATE), [[192, 288]]);
});

test('more plays and mixdowns than workers all finish, with progress that only rises', async () => {
  const rows = Array.from({ length: 9 }, (_, i) => [
    { type: 'load', deck: 2 + (i % 2), at: 70 * i, title: 'A' },
    { type: 'unload', deck: 2 + (i % 2), at: 70 * i + 75 },
  ]).flat();
  const [track, seen] = [trackOf(NOISE, rows, { beats: 1 }), []];
  const [all, ...others] = await Promise.all([
    mixdown(track, { onProgress: (progress) => seen.push(progress) }),
    mixdown(track, { from: 560 }),
    mixdown(track, { from: 560 }),
  ]);
  for (const { samples } of others) assertSamples(samples, all.samples.subarray(2 * 560 * BEAT), 0);
  assertSamples(
    others[0].samples.subarray(0, 9 * BEAT),
    all.samples.subarray(140 * BEAT, 149 * BEAT),
    0,
  );
  assert.ok(seen.length > 2 && seen.every(({ done }, i) => i === 0 || done > seen[i - 1].done));
  assert.equal(seen.at(-1), { done: 635 * BEAT, total: 635 * BEAT });
});

needing(test, 'native')('the twins and each instruction set give the same sound', async () => {
  const path = await wavFile(
    5 * BEAT,
    (frame, channel) =>
      0.3 * sine(220 + 110 * channel, frame) +
      0.1 * sine(1234, frame) +
      (frame % BEAT === 9000 ? 0.5 : 0),
  );
  const rows = [
    { type: 'filter', at: 0, mode: 'highpass', hz: linear(50, 400) },
    { type: 'filter', at: 0, mode: 'lowpass', hz: 9000 },
    ...['low', 'mid', 'high'].map((band) => ({ type: 'eq', at: 0, band, db: linear(-9, 5) })),
    { type: 'spin', at: 3, speed: -1.7 },
  ];
  const track = trackOf(path, rows, { beats: 4, bpm: 131 });
  const { samples } = await mixdown(track);
  for (const [backend, tolerance] of [
    ['baseline', 1e-6],
    ['js', 2e-3],
  ]) {
    assertSamples(
      onBackend(backend, '({ mixdown }, track) => mixdown(track)', track).samples,
      samples,
      tolerance,
      backend,
    );
  }
});

test.run();
