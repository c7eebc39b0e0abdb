import { writeFileSync } from 'node:fs';
import {
  adaptChordModel,
  chordLattice,
  estimateKey,
  labelChords,
  listNotes,
  loadChordModel,
  parseScore,
  readScore,
  saveChordModel,
  trainChordModel,
  transpose,
} from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { chainOf } from '#src/score/analysis/chords/chain.js';
import { defaultModel } from '#src/score/analysis/chords/hear.js';
import { posterior } from '#src/score/analysis/chords/posterior.js';
import { seeded } from '#src/score/analysis/chords/train.js';
import { viterbi } from '#src/score/analysis/chords/viterbi.js';
import { accuracy, readSplit } from '../../scripts/chords/corpus.ts';
import { exercises } from '../../scripts/chords/exercises.ts';
import { fails } from '../support/fails.ts';
import { CORPUS, needing } from '../support/needs.ts';
import { openmsxFiles, part, scoreOf } from '../support/scores.ts';
import { scratch } from '../support/scratch.ts';

const ROOTS = 'C C# D D# E F F# G G# A A# B'.split(' ');
const CADENCE = [
  [48, 60, 64, 67],
  [41, 60, 65, 69],
  [43, 59, 62, 65],
  [48, 60, 64, 67],
];
const NAMES = 'C:maj F:maj G:7 C:maj';
const blocks = (chords, length = 16, start = 0) =>
  part(chords.flatMap((pitches, i) => pitches.map((pitch) => [start + i * length, length, pitch])));
const cadence = scoreOf([blocks(CADENCE)]);
const names = (score, options) =>
  labelChords(score, options)
    .map(({ label }) => label)
    .join(' ');
const starts = (score) => labelChords(score).map(({ start }) => start);
const near = (a, b, tolerance = 1e-9) => assert.ok(Math.abs(a - b) < tolerance, `${a} is not ${b}`);
const sum = (values) => values.reduce((a, b) => a + b, 0);

test('a cadence has its chords, basses and key, in seconds', () => {
  assert.equal(labelChords({ ...cadence, tempos: [{ time: 32, qpm: 60 }] }), [
    { start: 0, end: 2, label: 'C:maj', bass: 0, key: 'C:maj' },
    { start: 2, end: 4, label: 'F:maj', bass: 5, key: 'C:maj' },
    { start: 4, end: 8, label: 'G:7', bass: 7, key: 'C:maj' },
    { start: 8, end: 12, label: 'C:maj', bass: 0, key: 'C:maj' },
  ]);
  const minor = scoreOf([
    blocks([
      [57, 60, 64],
      [53, 62, 69],
      [52, 56, 59],
      [57, 60, 64],
    ]),
  ]);
  assert.equal(
    labelChords(minor).map(({ bass }) => bass),
    [9, 5, 4, 9],
  );
  const { confidence, ...key } = estimateKey(minor);
  assert.equal(key, { key: 'A:min', tonic: 9, mode: 'minor' });
  assert.ok(confidence > 0.5 && confidence <= 1);
});

test('every quality is known, and a vocabulary reduces or excludes it', () => {
  const qualities = {
    maj: [4, 7],
    min: [3, 7],
    dim: [3, 6],
    aug: [4, 8],
    sus2: [2, 7],
    sus4: [5, 7],
    7: [4, 7, 10],
    maj7: [4, 7, 11],
    min7: [3, 7, 10],
    hdim7: [3, 6, 10],
    dim7: [3, 6, 9],
    minmaj7: [3, 7, 11],
    aug7: [4, 8, 10],
  };
  for (const [quality, intervals] of Object.entries(qualities)) {
    const score = scoreOf([blocks([[0, ...intervals].map((interval) => 54 + interval)])]);
    assert.is(names(score), `F#:${quality}`);
    assert.match(names(score, { vocabulary: 'majmin' }), /^([A-G]#?:(maj|min)( |$))+$/);
  }
  assert.is(names(cadence, { vocabulary: 'triads' }), 'C:maj F:maj G:maj C:maj');
  assert.is(names(cadence, { vocabulary: ['maj', '7'] }), NAMES);
});

test('changes are found in other metres, after a pickup and off the grid', () => {
  for (const [numerator, denominator, length] of [
    [3, 4, 12],
    [6, 8, 6],
    [7, 8, 14],
  ]) {
    const timeSignatures = [{ time: 0, numerator, denominator }];
    const score = scoreOf([blocks(CADENCE, length)], { timeSignatures });
    assert.equal(
      starts(score),
      [0, 1, 2, 3].map((i) => (i * length) / 8),
    );
  }
  const barlines = [0, 2].map((time) => ({ time }));
  for (const fields of [{}, { barlines }])
    assert.equal(starts(scoreOf([blocks(CADENCE, 16, 2)], fields)), [0, 0.25, 2.25, 4.25, 6.25]);

  const chords = Array(6).fill(CADENCE.slice(0, 3)).flat();
  const free = scoreOf([blocks(chords, 1730)], { resolution: 500 });
  assert.is(names(free), Array(6).fill('C:maj F:maj G:7').join(' '));
  starts(free).forEach((start, i) => near(start, 1.73 * i));
});

test('drums and long rests have no chord, and an empty score has no labels', async () => {
  const drums = { ...blocks([[37, 42, 46]], 64), isDrum: true };
  assert.equal(labelChords(scoreOf([drums, blocks(CADENCE)])), labelChords(cadence));
  assert.equal(labelChords(scoreOf([drums])), [
    { start: 0, end: 8, label: 'N', bass: null, key: null },
  ]);
  assert.is(names(scoreOf([blocks(CADENCE), blocks(CADENCE, 16, 128)])), `${NAMES} N ${NAMES}`);
  assert.equal(labelChords({ resolution: 1 }), []);
  assert.equal(chordLattice({ resolution: 1 }), []);
  await fails(() => estimateKey({ resolution: 1 }), 'invalid_argument', /no pitched notes/);
});

test('a tune alone is harmonized', () => {
  const tune = parseScore('X:1\nM:6/8\nL:1/8\nK:G\nD|GBd GBd|ceg ceg|dAF DFA|BGB G3|]\n', 'abc');
  assert.match(names(tune), /G:maj C:maj D:(maj|7) G:maj$/);
  assert.is(estimateKey(tune).key, 'G:maj');
});

test('transposing any notes transposes the answer', () => {
  const random = seeded(3);
  const upTo = (count) => Math.floor(random() * count);
  for (let by = -12; by <= 12; by += 3 + upTo(3)) {
    const score = scoreOf([
      part(Array.from({ length: 40 }, () => [upTo(64), upTo(9), 40 + upTo(40)])),
    ]);
    const move = (name) =>
      name.replace(/^[A-G]#?/, (root) => ROOTS[(ROOTS.indexOf(root) + by + 12) % 12]);
    const moved = labelChords(score).map((chord) => ({
      ...chord,
      label: move(chord.label),
      key: move(chord.key),
      bass: chord.bass === null ? null : (chord.bass + by + 12) % 12,
    }));
    assert.equal(labelChords(transpose(score, by)), moved);
    assert.is(estimateKey(transpose(score, by)).key, move(estimateKey(score).key));
  }
});

test('the factored decoders agree with the textbook ones on the full matrix', () => {
  const random = seeded(5);
  const chain = { ...chainOf(defaultModel().tables, [0, 16]), keep: 0.8, jump: 0.1 };
  const factors = (length) => Float64Array.from({ length }, () => random() ** 30 + 1e-6);
  const evidence = [0.3, 0.9, 0.01, 0.6].map((change) => ({
    change,
    offset: 0,
    chords: factors(157),
    keys: factors(24),
  }));
  const states = [0, 1].flatMap((k) =>
    Array.from({ length: 157 }, (_, chord) => ({ k, chord, root: Math.floor(chord / 13) })),
  );
  const draw = (a, b) =>
    (a.k === b.k ? 0.9 : 0.1) *
    chain.moves[b.k * 169 + a.root * 13 + b.root] *
    chain.picks[b.k * 157 + b.chord];
  const emit = (t, { k, chord }) => evidence[t].keys[chain.keys[k]] * evidence[t].chords[chord];
  const step = (t, a, b, join) =>
    join([evidence[t].change * draw(a, b), a === b ? 1 - evidence[t].change : 0]) * emit(t, b);
  const first = (b, join) => join([0, 1].map((k) => draw({ k, root: 12 }, b) / 2)) * emit(0, b);
  const run = (join) =>
    [1, 2, 3].reduce(
      (last, t) => states.map((b) => join(states.map((a, i) => last[i] * step(t, a, b, join)))),
      states.map((b) => first(b, join)),
    );

  const most = (values) => Math.max(...values);
  const path = viterbi(chain, evidence).map(({ key, chord }) => states[(key ? 157 : 0) + chord]);
  const score = path.reduce(
    (p, b, t) => p * (t ? step(t, path[t - 1], b, most) : first(b, most)),
    1,
  );
  near(Math.log(score), Math.log(most(run(most))));

  const total = sum(run(sum));
  const later = [3, 2, 1].reduce(
    (next, t) => states.map((a) => sum(states.map((b, i) => step(t, a, b, sum) * next[i]))),
    states.map(() => 1),
  );
  const [shares, changes] = [[], []];
  const draws = { moves: chain.moves.map(() => 0), picks: chain.picks.map(() => 0) };
  const visit = (t, given, change) => ([shares[t], changes[t]] = [[...given], change]);
  near(posterior(chain, evidence, visit, draws), Math.log(total));
  states.forEach((state, i) => near(shares[0][i], (first(state, sum) * later[i]) / total));
  near(sum(draws.moves), sum(changes));
  near(sum(draws.picks), sum(changes));
});

test('the lattice is in order, sums to 1, and is seamless in a long score', () => {
  for (const options of [{}, { byKey: true }, { vocabulary: 'majmin' }]) {
    const { candidates } = chordLattice(scoreOf([blocks(CADENCE, 4)]), {
      ...options,
      limit: 9999,
    })[1];
    const shares = candidates.map(({ probability }) => probability);
    near(sum(shares), 1);
    assert.equal(
      shares,
      shares.toSorted((a, b) => b - a),
    );
    assert.is(candidates[0].label, 'F:maj');
    assert.is(
      new Set(candidates.map(({ label }) => label)).size < shares.length,
      'byKey' in options,
    );
  }
  const beats = chordLattice(scoreOf([blocks(Array(40).fill(CADENCE).flat())]), { limit: 3 });
  assert.is(beats.length, 640);
  assert.is(beats[0].candidates.length, 3);
  for (const t of [511, 512])
    near(beats[t].candidates[1].probability / beats[t - 160].candidates[1].probability, 1, 1e-6);
});

test('training learns what the labels say, and the model survives a file', async () => {
  // No untrained model would call these chords by such names.
  const odd = ['D:min', 'G:sus4', 'A:dim', 'D:min'];
  const labels = odd.map((label, i) => ({ start: 2 * i, end: 2 * i + 2, label }));
  let progress;
  const model = await trainChordModel([{ score: cadence, labels }], {
    epochs: 60,
    onProgress: (p) => (progress = p),
  });
  assert.equal(progress, { done: 61, total: 61 });
  const path = scratch('model.json');
  await saveChordModel(model, path);
  assert.equal(await loadChordModel(path), model);
  assert.is(names(cadence, { model }), odd.join(' '));
  const again = (seed) => trainChordModel([{ score: cadence, labels }], { epochs: 1, seed });
  assert.equal(await again(2), await again(2));
  assert.not.equal(await again(2), await again(3));
});

test('EM raises the likelihood at each iteration, and leaves its input alone', async () => {
  const scores = exercises(3).map(({ score }) => score);
  const before = structuredClone(defaultModel());
  const seen = [];
  const onIteration = ({ logLikelihood }) => seen.push(logLikelihood);
  const model = await adaptChordModel(scores, { iterations: 4, priorWeight: 0.01, onIteration });
  assert.equal(
    seen.map((value, i) => i === 0 || value > seen[i - 1]),
    [true, true, true, true],
  );
  assert.equal(defaultModel(), before);
  assert.match(names(cadence, { model }), /^C:maj F:maj/);
});

test('bad input is refused by name', async () => {
  const bad = 'invalid_argument';
  await fails(() => labelChords(cadence, { vocabulary: ['9'] }), bad, /vocabulary\[0\] must be/);
  await fails(() => chordLattice(cadence, { limit: 0 }), bad, /limit must be/);
  await fails(
    () => labelChords(scoreOf([part([[2 ** 40, 1, 60]])])),
    'out_of_range',
    /50000 beats/,
  );
  const labels = [{ start: 0, end: 1, label: 'H:maj' }];
  await fails(
    trainChordModel([{ score: cadence, labels }]),
    bad,
    /examples\[0\]: labels\[0\].label/,
  );
  await fails(trainChordModel([{ score: cadence, labels: [] }]), bad, /has no label/);
  await fails(adaptChordModel([cadence, { resolution: 1 }]), bad, /scores\[1\] has no pitched/);
  await fails(adaptChordModel([cadence], { signal: AbortSignal.abort() }), 'closed', /stopped/);

  const model = defaultModel();
  const path = scratch('bad.json');
  for (const [content, code, pattern] of [
    ['{', bad, /is not JSON/],
    ['null', bad, /is not a chord model/],
    [{ ...model, version: 2 }, 'unsupported', /version 2/],
    [{ ...model, weights: { ...model.weights, pitch: [1] } }, bad, /weights.pitch must be/],
    [
      { ...model, tables: { ...model.tables, scales: Array(2).fill(Array(12).fill(1)) } },
      bad,
      /sum to 1/,
    ],
  ]) {
    writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
    await fails(loadChordModel(path), code, pattern);
  }
});

needing(test, 'openmsx')('labels tile a band arrangement', async () => {
  const score = await readScore(openmsxFiles()[0]);
  const labels = labelChords(score);
  assert.ok(labels.length > 10);
  labels.forEach(({ start, end }, i) =>
    assert.ok(start < end && start === (labels[i - 1]?.end ?? 0)),
  );
  near(labels.at(-1).end, Math.max(...listNotes(score).map((note) => note.start + note.duration)));
});

needing(test, 'corpus')('the default model meets its targets on the dev songs', async () => {
  const songs = await readSplit(`${CORPUS}/chords`, 'dev');
  const { root, chord } = accuracy(
    songs,
    songs.map(({ score }) => labelChords(score)),
  );
  assert.ok(root >= 88, `root: ${root}`);
  assert.ok(chord >= 78, `root and quality: ${chord}`);
});

test.run();
