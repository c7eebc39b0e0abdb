import { readFileSync } from 'node:fs';
import * as score from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { sameNotes } from '../support/corpus.ts';
import { fails } from '../support/fails.ts';
import { needing } from '../support/needs.ts';
import { heard, openmsxFiles, part, richScore, scoreOf } from '../support/scores.ts';

const { formatScore, parseScore } = score;
const throughMidi = (each) => parseScore(formatScore(each, 'midi'));
const ticksOf = ({ tracks }) =>
  tracks.flatMap(({ notes }) => notes.map(({ time, duration, pitch }) => [time, duration, pitch]));
const later = (notes, seconds) => notes.map(([start, ...rest]) => [start + seconds, ...rest]);

test('no operation changes its input, and each gives a valid score of its own', () => {
  const [given, copy] = [richScore(), richScore()];
  const results = [
    score.transpose(given, 0),
    score.clip(given, 60, 70),
    score.changeResolution(given, 7),
    score.shift(given, 3),
    score.shift(given, -3),
    score.segment(given, 5, 9),
    score.concatenate([given, given]),
    score.merge([given, given]),
    score.mix([given, given]),
    score.trimIntro(given),
    score.filterChannels(given, [0]),
    score.toMilliseconds(given),
    score.removeDuplicateNotes(given),
    score.simplify(given, { oneChannel: true, removeText: true }),
  ];
  for (const result of results) {
    assert.equal(score.validateScore(result), result);
    result.tracks[0].notes[0].pitch = result.tempos[0].qpm = 1;
  }
  assert.equal(given, copy);
});

test('transposing moves pitches, keys and chord symbols, but not drums; clipping bounds velocities', async () => {
  const up = score.transpose(richScore(), 1);
  assert.equal(
    up.tracks.map(({ notes }) => notes[0].pitch),
    [61, 36, 49],
  );
  assert.equal([up.keySignatures[0].fifths, up.annotations[0].annotation], [6, 'D#m7/A#']);
  const down = score.transpose(richScore(), -2);
  assert.equal([down.keySignatures[0].fifths, down.annotations[0].annotation], [-3, 'Cm7/G']);
  await fails(
    () => score.transpose(richScore(), 61),
    'out_of_range',
    /pitch 67 at tick 8 of track 0/,
  );
  assert.equal(
    score.clip(richScore(), 72, 85).tracks[0].notes.map(({ velocity }) => velocity),
    [80, 72, 85],
  );
  await fails(() => score.clip(richScore(), 9, 8), 'invalid_argument', /upper/);
});

test('a segment has what sounds in it, with the tempo, instrument and volume then in force', () => {
  const piece = score.segment(richScore(), 8, 12);
  assert.equal(ticksOf(piece), [
    [0, 4, 67],
    [0, 1, 38],
    [0, 4, 48],
    [0, 4, 48],
  ]);
  assert.equal(
    [piece.tempos, piece.tracks[0].program, piece.end],
    [[{ time: 0, qpm: 150 }], 40, 4],
  );
  assert.equal(
    piece.tracks[0].controllers.map((each) => each.value ?? each.program),
    [-300, 40, 30],
  );
  assert.equal(
    [piece.tracks[0].lyrics, piece.keySignatures[0].fifths],
    [[{ time: 0, text: '世界' }], -1],
  );
});

test('shifting opens or closes a gap, and trimming takes a count-in off', () => {
  const opened = score.shift(richScore(), 8);
  sameNotes(heard(opened), later(heard(richScore()), 1.2), 1e-9);
  assert.equal(ticksOf(score.shift(opened, -8)), ticksOf(richScore()));
  assert.equal(ticksOf(score.shift(richScore(), -4, { from: 4 })), [
    [0, 4, 60],
    [4, 8, 67],
    [0, 1, 36],
    [4, 1, 38],
    [2, 8, 48],
    [2, 8, 48],
  ]);
  const counted = scoreOf([
    part(
      [
        [0, 1, 37],
        [4, 9, 37],
        [8, 1, 36],
      ],
      { isDrum: true },
    ),
    part([[8, 4, 60]]),
  ]);
  assert.equal(ticksOf(score.trimIntro(counted)), [
    [0, 1, 36],
    [0, 4, 60],
  ]);
});

test('changing the resolution rounds without drift, and loses no note', () => {
  const triplets = scoreOf([part(Array.from({ length: 300 }, (_, i) => [i, 1, 60]))], {
    resolution: 3,
  });
  assert.equal(ticksOf(score.changeResolution(triplets, 4)).at(-1), [399, 1, 60]);
  assert.ok(ticksOf(score.changeResolution(triplets, 1)).every(([, duration]) => duration === 1));
});

test('a concatenation resets what the score before left behind', () => {
  const plain = scoreOf([part([[0, 3, 72]], { name: 'Flöte', program: 73 })], { resolution: 3 });
  const whole = score.concatenate([richScore(), plain]);
  sameNotes(heard(whole), [...heard(richScore()), [2.3, 0.5, 72]], 1e-9);
  const reset = whole.tracks[0].controllers
    .filter(({ time }) => time === 60)
    .map((each) => [each.controller, each.value ?? each.program]);
  assert.equal(
    [whole.tracks.length, reset],
    [
      3,
      [
        [121, 0],
        [7, 100],
        [undefined, 73],
      ],
    ],
  );
});

needing(test, 'openmsx')(
  'real files keep their sound when joined, merged, mixed and put in milliseconds, also through MIDI',
  () => {
    const [a, b] = openmsxFiles()
      .slice(3, 5)
      .map((path) => score.segment(parseScore(readFileSync(path)), 0, 12_000));
    assert.not.equal(a.tempos, b.tempos);
    const both = [...heard(a), ...heard(b)];
    sameNotes(
      heard(throughMidi(score.concatenate([a, b]))),
      [...heard(a), ...later(heard(b), score.statistics(a).seconds)],
      1e-6,
    );
    sameNotes(heard(throughMidi(score.merge([a, b]))), both, 0.001);
    sameNotes(heard(score.mix([a, b])), both, 0.001);
    sameNotes(heard(throughMidi(score.toMilliseconds(a))), heard(a), 0.0011);
    assert.is(score.parseMidi(formatScore(score.mix([a, b]), 'midi')).tracks.length, 1);
    const instruments = (each) =>
      each.tracks
        .filter(({ notes }) => notes.length)
        .map(({ program, notes }) => [program, notes.length]);
    assert.equal(instruments(throughMidi(score.merge([a, b]))), [
      ...instruments(a),
      ...instruments(b),
    ]);
  },
);

test('filters leave out what they are told to', () => {
  const names = ({ tracks }) => tracks.map(({ name }) => name);
  assert.equal(names(score.filterChannels(richScore(), [1, 9])), ['Kit', 'Bass']);
  assert.equal(names(score.filterChannels(richScore(), [9], { exclude: true })), ['Flöte', 'Bass']);
  assert.equal(score.simplify(richScore()), richScore());
  const bare = score.simplify(richScore(), {
    removeDrums: true,
    removePrograms: true,
    removeText: true,
    removeTempos: true,
    removeControllers: true,
    removeExpression: true,
    oneTrack: true,
    oneChannel: true,
    removeDuplicates: true,
  });
  const types = score
    .parseMidi(formatScore(bare, 'midi'))
    .tracks.map((events) => [...new Set(events.map(({ type }) => type))].join());
  assert.equal(
    [types, ticksOf(bare).length],
    [['timeSignature,keySignature,program,noteOn,noteOff,endOfTrack'], 4],
  );
  const doubled = scoreOf([
    part([
      [0, 8, 60],
      [0, 2, 60],
      [2, 2, 60],
      [8, 1, 60],
    ]),
  ]);
  assert.equal(ticksOf(score.removeDuplicateNotes(doubled)), [
    [0, 8, 60],
    [8, 1, 60],
  ]);
  assert.equal(ticksOf(score.removeDuplicateNotes(doubled, { replay: true })), [
    [0, 2, 60],
    [2, 6, 60],
    [8, 1, 60],
  ]);
});

test('statistics, text and similarity', () => {
  const rich = richScore();
  rich.messages.push({ time: 0, bytes: [0xf0, 0x7e, 0x7f, 9, 3, 0xf7] });
  rich.tracks[2].controllers.push(
    ...[
      [0, 121],
      [32, 1],
    ].map(([controller, value]) => ({ time: 0, type: 'controller', controller, value })),
  );
  const { pitches, drums, notesByChannel, tracks, seconds, ...rest } = score.statistics(rich);
  assert.equal(rest, {
    ticks: 20,
    beats: 5,
    notes: 7,
    tempoRange: [100, 150],
    channels: [0, 1, 9],
    programs: [32, 40, 73],
    banks: [[121, 1]],
    generalMidiModes: [2],
  });
  assert.equal(
    [
      pitches[48],
      pitches[36],
      drums[36],
      notesByChannel[9],
      tracks[0].pitchRange,
      seconds.toFixed(6),
    ],
    [2, 0, 1, 2, [60, 67], '2.300000'],
  );
  assert.is(score.extractText(rich), 'A "title": #1\n© nobody\nFlöte\nKit\nBass\nB\nHello 世界');
  const thinned = score.changeResolution(score.filterChannels(rich, [0]), 480);
  assert.equal(score.noteOnSimilarity(thinned, rich), [1, 3 / 7]);
});

test.run();
