import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  encodeMidi,
  encodeNpy,
  fromRepresentation,
  metrics,
  parseNpy,
  parseScore,
  readNpy,
  readScore,
  toRepresentation,
  writeNpy,
} from 'groovelog/score';
import { casesOf } from '../support/corpus.ts';
import { fails } from '../support/fails.ts';
import { DEBIAN_PYTHON, needing, OPENMSX } from '../support/needs.ts';
import { seeded } from '../support/random.ts';
import { part, scoreOf } from '../support/scores.ts';
import { scratch } from '../support/scratch.ts';

const camelCase = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
const range = (length) => Array.from({ length }, (_, index) => index);
const count = (items, isCounted) => items.filter(isCounted).length;
const refused = (work, pattern) => fails(work, 'invalid_argument', pattern);

/** Checks each number that `expected` has, at any depth. JSON has null for NaN. */
function near(actual, expected, what = 'metrics') {
  if (expected === null || Number.isNaN(expected)) assert.ok(Number.isNaN(actual), what);
  else if (typeof expected === 'number')
    assert.ok(Math.abs(actual - expected) <= 1e-9, `${what}: ${actual} is not ${expected}`);
  else
    for (const [key, value] of Object.entries(expected))
      near(actual[camelCase(key)], value, `${what}.${key}`);
}

/** From `time duration pitch velocity?`, with commas between notes. */
const played = (text, fields?) =>
  part(
    text.split(', ').map((note) => note.split(' ').map(Number)),
    fields,
  );
const textOf = ({ tracks }) =>
  tracks[0].notes.map((n) => `${n.time} ${n.duration} ${n.pitch} ${n.velocity}`).join(', ');

const randomNotes = ({ below }, most) =>
  range(below(most)).map(() => [below(40), below(12), 60 + below(5), 1 + below(127)]);

needing(
  test,
  'corpus',
  'openmsx',
)("the metrics are MusPy's", async () => {
  const cases = casesOf('metrics');
  assert.ok(cases.length > 0);
  for (const { name, measure_resolution: measureResolution, metrics: expected } of cases) {
    const actual = metrics(await readScore(join(OPENMSX, name)), { measureResolution });
    assert.is(Object.keys(actual).length, Object.keys(expected).length);
    near(actual, expected, name);
  }
});

test('the metrics of time agree with a count of every tick', () => {
  const random = seeded(1);
  for (let round = 0; round < 200; round++) {
    const [left, right, drums] = [8, 8, 4].map((most) => randomNotes(random, most));
    const [resolution, bar, threshold] = [1 + random.below(6), 1 + random.below(30), round % 4];
    const [pitched, all] = [
      [...left, ...right],
      [...left, ...right, ...drums],
    ];
    const length = Math.max(0, ...all.map(([time, duration]) => time + duration));
    const heights = range(length).map(
      (tick) =>
        new Set(pitched.filter(([t, d]) => t <= tick && tick < t + d).map((n) => n[2])).size,
    );
    const empty = (span) => {
      const cells = range(Math.floor(length / span) + 1);
      const isEmpty = (i) => !all.some(([t, d]) => t < (i + 1) * span && t + d >= i * span);
      return length === 0 ? NaN : count(cells, isEmpty) / cells.length;
    };
    const starts = (tick) => all.some(([time]) => time === tick);
    const compared = range(Math.floor(length / bar) * bar);
    const score = scoreOf([part(left), part(drums, { isDrum: true }), part(right)], { resolution });
    near(metrics(score, { measureResolution: bar, polyphonyThreshold: threshold }), {
      polyphony: heights.reduce((a, b) => a + b, 0) / count(heights, Boolean),
      polyphonyRate: count(heights, (height) => height > threshold) / length,
      emptyBeatRate: empty(resolution),
      emptyMeasureRate: empty(bar),
      grooveConsistency: count(compared, (t) => starts(t) === starts(t + bar)) / compared.length,
    });
  }
});

test('pitches are counted with chords and without drums', () => {
  const chords = [{ time: 0, duration: 1, pitches: [61, 64], velocity: 64 }];
  const tracks = [played('0 1 60, 1 0 72', { chords }), played('0 1 35', { isDrum: true })];
  near(metrics(scoreOf(tracks)), {
    pitchRange: 12,
    nPitchesUsed: 4,
    nPitchClassesUsed: 3,
    pitchEntropy: 2,
    pitchClassEntropy: 1.5,
    pitchInScaleRate: { major: [0.75, 0.75, 0.5], minor: [0.5, 0.5, 0.75] },
    scaleConsistency: 0.75,
    polyphony: 3,
  });
});

test('drum patterns use the finest grid that the resolution has', () => {
  const drums = part(
    range(60).map((time) => [time, 1, 36]),
    { isDrum: true },
  );
  for (const [resolution, duple, triple] of [
    [12, 1 / 3, 1 / 4],
    [6, 1 / 3, 1 / 2],
    [5, 0.2, 0.2],
  ]) {
    near(metrics(scoreOf([drums], { resolution })), {
      drumInPatternRate: { duple, triple },
      drumPatternConsistency: Math.max(duple, triple),
      pitchRange: 0,
      polyphony: NaN,
      polyphonyRate: 0,
    });
  }
});

test("a MIDI file's length counts control changes and unended notes, and nothing else", () => {
  const note = { type: 'noteOn', channel: 0, pitch: 60, velocity: 64 };
  const rateWith = (event) => {
    const events = [
      { ...note, tick: 0 },
      { ...note, tick: 10, velocity: 0 },
      { ...event, tick: 20 },
    ];
    const tracks = [[...events, { type: 'endOfTrack', tick: 50 }]];
    const score = parseScore(encodeMidi({ format: 0, division: { ticksPerBeat: 4 }, tracks }));
    return metrics(score, { polyphonyThreshold: 0 }).polyphonyRate;
  };
  assert.is(rateWith({ type: 'controller', channel: 5, controller: 7, value: 0 }), 10 / 20);
  assert.is(rateWith(note), 40 / 50);
  assert.is(rateWith({ type: 'pitchBend', channel: 0, value: 0 }), 1);
  assert.is(rateWith({ type: 'program', channel: 0, program: 3 }), 1);
  assert.is(rateWith({ type: 'lyric', data: Uint8Array.of(97) }), 1);
});

test('an empty score has counts of 0 and NaN for the rest', async () => {
  const { pitchRange, nPitchesUsed, nPitchClassesUsed, ...rest } = metrics({ resolution: 24 });
  assert.equal([pitchRange, nPitchesUsed, nPitchClassesUsed], [0, 0, 0]);
  assert.equal(new Set(JSON.stringify(rest).match(/null|\d+/g)), new Set(['null']));
  await refused(() => metrics({ resolution: 4 }, { measureResolution: 0 }), /measureResolution/);
  await refused(() => toRepresentation({ resolution: 4 }, 'note'), /no notes and no length/);
});

test('very many ticks are measured, and refused as a tensor', async () => {
  const score = scoreOf([part([[2 ** 46, 2 ** 46, 60]])]);
  near(metrics(score), { polyphony: 1, emptyBeatRate: 0.5, grooveConsistency: 1 });
  for (const kind of ['note', 'pitch', 'event', 'pianoRoll'])
    await fails(() => toRepresentation(score, kind), 'out_of_range', /limit of/);
});

const TUNE = scoreOf([played('1 2 60 80, 3 1 60 81, 5 2 0 20')], { end: 9 });
const encoded = (kind, options?, score = TUNE) =>
  toRepresentation(score, kind, options).data.join(' ');
const vector = (text) => ({ data: text.split(' ').map(Number), shape: [text.split(' ').length] });

test("the encodings are MusPy's, with the silence at the end", () => {
  assert.is(encoded('note'), '1 60 2 80 3 60 1 81 5 0 2 20');
  assert.is(encoded('note', { useStartEnd: true, encodeVelocity: false }), '1 60 3 3 60 4 5 0 7');
  assert.is(encoded('pitch'), '128 60 60 60 128 0 0 128 128');
  assert.is(encoded('pitch', { useHoldState: true }), '128 60 129 60 128 0 129 128 128');
  assert.is(encoded('event'), '256 60 257 188 60 256 188 256 0 257 128 257');
  const velocities = { encodeVelocity: true, useEndOfSequenceEvent: true };
  assert.is(
    encoded('event', velocities),
    '256 376 60 257 188 376 60 256 188 256 361 0 257 128 257 388',
  );
  const small = { useSingleNoteOffEvent: true, maxTimeShift: 1, velocityBins: 2 };
  assert.is(
    encoded('event', { ...velocities, ...small, forceVelocityEvent: false }),
    '129 131 60 129 129 128 60 129 128 129 130 0 129 129 128 129 129 132',
  );
  assert.is(encoded('event', {}, scoreOf([], { end: 230 })), '355 355 285');
});

test('each representation comes back with its notes and its length', () => {
  const random = seeded(2);
  const kinds = [
    ['note', { useStartEnd: true }],
    ['pitch', { useHoldState: true }],
    ['event', { encodeVelocity: true, velocityBins: 128, maxTimeShift: 3 }],
    ['event', { useSingleNoteOffEvent: true, useEndOfSequenceEvent: true }],
    ['pianoRoll', {}],
    ['pianoRoll', { encodeVelocity: false }],
  ];
  for (let round = 0; round < 120; round++) {
    const [kind, options] = kinds[round % kinds.length];
    const hasVelocity = round % 2 === 0;
    let end = 0;
    const notes = range(1 + random.below(12)).map(() => {
      const time = end + random.below(3) + Number(kind === 'pianoRoll');
      end = time + 1 + random.below(7);
      return [time, end - time, random.pick([0, 1, 127]), hasVelocity ? 1 + random.below(127) : 64];
    });
    const score = scoreOf([part(notes)], { end: end + 1 + random.below(9) });
    const settings = { ...options, onWarning: assert.unreachable };
    const tensor = toRepresentation(score, kind, settings);
    assert.equal(fromRepresentation(tensor, kind, settings), score);
    const bare = parseNpy(encodeNpy(tensor, { dtype: 'int64' }));
    const timing = { resolution: 4, ...(kind === 'note' && { end: score.end }) };
    assert.equal(fromRepresentation(bare, kind, { ...settings, ...timing }), score);
  }
});

test('where notes overlap, the later one is written over the earlier', () => {
  const random = seeded(3);
  for (let round = 0; round < 60; round++) {
    const notes = randomNotes(random, 25);
    const score = scoreOf([part(notes.slice(0, 5)), part(notes.slice(5))], { end: 60 });
    const [roll, melody] = [new Uint8Array(60 * 128), new Int32Array(60).fill(128)];
    notes.sort((a, b) => a[0] - b[0] || a[2] - b[2] || a[1] - b[1] || a[3] - b[3]);
    for (const [time, duration, pitch, velocity] of notes) {
      melody.fill(pitch, time, time + duration);
      for (const step of range(duration)) roll[(time + step) * 128 + pitch] = velocity;
    }
    assert.is(Buffer.compare(toRepresentation(score, 'pianoRoll').data, roll), 0);
    assert.equal(toRepresentation(score, 'pitch').data, melody);
  }
});

test('what an encoding loses is told', () => {
  const cases = [
    ['pitch', '0 2 60, 1 2 62', /hides another/],
    ['pitch', '0 2 60, 2 2 60', /repeated note/],
    ['pitch', '0 2 60, 1 0 62', /no length/],
    ['pianoRoll', '0 2 60, 2 2 60', /was joined/],
    ['pianoRoll', '0 2 60 0', /velocity 0/],
    ['event', '0 9 60, 1 2 60', /other lengths/],
    ['event', '0 2 60, 0 3 64', /other lengths/, true],
    ['note', '0 2 60', /drums/, false, [played('0 1 36', { isDrum: true })]],
  ];
  for (const [kind, notes, pattern, hasOneOff, others = []] of cases) {
    const warnings = [];
    const onWarning = (text) => warnings.push(text);
    const options = hasOneOff ? { useSingleNoteOffEvent: true, onWarning } : { onWarning };
    toRepresentation(scoreOf([played(notes)].concat(others)), kind, options);
    assert.is(warnings.length, 1, notes);
    assert.match(warnings[0], pattern);
  }
});

test("a model's untidy output is decoded, with warnings", () => {
  const warnings = [];
  const decoded = (kind, text, options) =>
    textOf(
      fromRepresentation(vector(text), kind, { onWarning: (w) => warnings.push(w), ...options }),
    );
  const twice = '60 256 60 256 188 257 188';
  assert.is(decoded('event', twice, {}), '0 2 60 64, 1 3 60 64');
  assert.is(decoded('event', twice, { pairing: 'last' }), '0 4 60 64, 1 1 60 64');
  assert.is(decoded('event', twice, { pairing: 'all', defaultVelocity: 9 }), '0 2 60 9, 1 1 60 9');
  assert.is(decoded('pitch', '60 60 62 128', {}), '0 2 60 64, 2 1 62 64');
  assert.equal(warnings, []);
  const ended = { useEndOfSequenceEvent: true };
  assert.is(decoded('event', '-1 387 60 999 258 388 62 258', ended), '0 3 60 124');
  assert.is(decoded('pitch', '129 60 60', { useHoldState: true }), '1 1 60 64, 2 1 60 64');
  assert.match(warnings.join(), /skipped \(2 times\).*no note-off.*follows no pitch/);
  const { resolution, tracks } = fromRepresentation(vector('36'), 'pitch', {
    isDrum: true,
    program: 8,
  });
  assert.equal([resolution, tracks[0].isDrum, tracks[0].program], [24, true, 8]);
});

test('a bad tensor is refused at the value at fault', async () => {
  const note = (data, options?) => () =>
    fromRepresentation({ data, shape: [1, 4] }, 'note', options);
  await refused(note([0, 128, 1, 64]), /data\[1\] must be an integer from 0 to 127, not 128/);
  await refused(note([5, 60, 4, 64], { useStartEnd: true }), /data\[2\] must be an integer from 5/);
  await refused(note([0, 60, 1]), /shape \[1, 4\] does not fit its 3 values/);
  await refused(note([0, 60, 1, 64], { useHoldState: true }), /unknown field "useHoldState"/);
  await refused(() => fromRepresentation(vector('1 2'), 'pianoRoll'), /shape must be \[n, 128\]/);
  await refused(() => fromRepresentation(vector('0.5'), 'event'), /an integer, not 0.5/);
  await refused(() => fromRepresentation(vector('129'), 'pitch'), /0 to 128, not 129/);
  await refused(() => toRepresentation(TUNE, 'remi'), /the kind must be one of/);
  const path = scratch('a.npy');
  for (const [value, dtype] of [
    [256, 'uint8'],
    [2, 'bool'],
    [-1, 'uint64'],
    [0.5, 'int64'],
  ])
    await refused(writeNpy(vector(`0 ${value}`), path, { dtype }), /data\[1\] is .* cannot hold/);
  assert.not(existsSync(path));
});

test('a damaged .npy file is refused', async () => {
  const bytes = Buffer.from(encodeNpy(vector('1 2')));
  const edited = (from, to) => Buffer.from(bytes.toString('latin1').replace(from, to), 'latin1');
  await refused(() => parseNpy(bytes.subarray(1)), /not a \.npy file/);
  await refused(() => parseNpy(bytes.subarray(0, 70)), /damaged header/);
  await refused(() => parseNpy(edited('(2,)', '(-2)')), /damaged header/);
  await refused(() => parseNpy(bytes.subarray(0, -1)), /15 of 16 bytes/);
  await fails(() => parseNpy(edited('f8', 'c8')), 'unsupported', /the type "<c8"/);
});

needing(test, 'numpy')('NumPy loads what is written, and what it saves is read', async () => {
  const folder = scratch();
  const integers = [8, 16, 32, 64].flatMap((bits) => [`int${bits}`, `uint${bits}`]);
  const dtypes = [...integers, 'float32', 'float64'];
  const cube = { data: Int16Array.from(range(25)).subarray(1), shape: [2, 3, 4] };
  for (const dtype of dtypes) await writeNpy(cube, join(folder, `${dtype}.npy`), { dtype });
  const binary = toRepresentation(TUNE, 'pianoRoll', { encodeVelocity: false });
  await writeNpy(binary, join(folder, 'bool.npy'), { dtype: 'bool' });
  await writeNpy(toRepresentation(TUNE, 'pianoRoll'), join(folder, 'roll.npy'));
  await writeNpy(cube, join(folder, 'own.npy'));
  await writeNpy({ data: [], shape: [0] }, join(folder, 'empty.npy'));
  await writeNpy({ data: [2.5], shape: [] }, join(folder, 'scalar.npy'));
  const script = `
import sys, numpy as np
cube = np.arange(1, 25).reshape(2, 3, 4)
roll = np.zeros((9, 128), 'uint8')
roll[1:3, 60], roll[3, 60], roll[5:7, 0] = 80, 81, 20
wanted = {name: cube.astype(name) for name in sys.argv[1:]}
wanted.update(roll=roll, bool=roll > 0, own=wanted['int16'], empty=np.zeros(0), scalar=np.array(2.5))
for name, array in wanted.items():
    loaded = np.load(name + '.npy')
    assert loaded.dtype == array.dtype and np.array_equal(loaded, array), name
    np.save(name + '-c', array)
for name in sys.argv[1:]:
    with open(name + '-f.npy', 'wb') as file:
        swapped = np.asfortranarray(cube.astype(np.dtype(name).newbyteorder('>')))
        np.lib.format.write_array(file, swapped, version=(2, 0))
`;
  execFileSync(DEBIAN_PYTHON, ['-c', script, ...dtypes], { cwd: folder });
  const read = (name) => readNpy(join(folder, `${name}.npy`));
  for (const name of [...dtypes, 'roll', 'bool', 'empty', 'scalar'])
    assert.equal(await read(`${name}-c`), await read(name), name);
  for (const dtype of dtypes) {
    const { data, shape } = await read(`${dtype}-f`);
    assert.equal([data.join(), shape], [cube.data.join(), cube.shape], dtype);
  }
});

test.run();
