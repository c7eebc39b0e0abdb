import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import abcjs from 'abcjs';
import fc from 'fast-check';
import { formatScore, parseScore, readScore } from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { playMidica } from '../support/midica.ts';
import { CORPUS, needing, OPENMSX } from '../support/needs.ts';
import { anyScore, notatedScore } from '../support/scores-to-write.ts';
import { FORMATS, matchNotes, notesIn, playAbc, roundTrip, write } from '../support/writers.ts';

const BEAT = 420;
const note = (beat, beats, pitch, rest = {}) => ({
  time: Math.round(beat * BEAT),
  duration: Math.round(beats * BEAT),
  pitch,
  ...rest,
});
const run = (beat, beats, pitches) =>
  pitches.map((pitch, i) => note(beat + i * beats, beats, pitch));
const scoreOf = (notes, rest = {}) => ({ resolution: BEAT, tracks: [{ notes }], ...rest });
const bodyOf = (text) => text.trimEnd().split('\n').at(-1).trim();

/** A pickup, a triplet, a tie over a bar line, a quintuplet, a chord and a change of key. */
const SONG = {
  resolution: BEAT,
  metadata: { title: 'Air', creators: ['A. Nonymous'], copyright: 'None', collection: 'Airs' },
  tempos: [
    { time: 0, qpm: 90 },
    { time: 7 * BEAT, qpm: 72 },
  ],
  keySignatures: [
    { time: 0, fifths: 2, mode: 'major' },
    { time: 7 * BEAT, fifths: -1, mode: 'minor' },
  ],
  timeSignatures: [{ time: 0, numerator: 3, denominator: 4 }],
  barlines: [0, 1, 4, 7].map((beat) => ({ time: beat * BEAT })),
  markers: [{ time: 7 * BEAT, text: 'Coda' }],
  tracks: [
    {
      name: 'Tune',
      program: 73,
      notes: [
        note(0, 1, 69),
        ...run(1, 1 / 3, [74, 76, 78]),
        note(2, 1.5, 79),
        note(3.5, 1.5, 77),
        ...run(5, 1 / 5, [76, 74, 73, 71, 69]),
        ...[62, 65, 70].map((pitch) => note(7, 3, pitch, { velocity: 98 })),
      ],
      controllers: [
        { time: 0, type: 'controller', controller: 7, value: 90 },
        { time: 0, type: 'controller', controller: 10, value: 32 },
      ],
      lyrics: [
        { time: 0, text: 'a-' },
        { time: BEAT, text: 'way' },
        { time: 7 * BEAT, text: 'now' },
      ],
      annotations: [{ time: BEAT, annotation: 'Bm7/F#', group: 'chord' }],
    },
  ],
};

test('Alda reads as a musician would write it', () => {
  assert.is(
    formatScore(SONG, 'alda'),
    `# Air
# Airs
# A. Nonymous
# None
# 3/4 time

(tempo! 90)
(key-sig! '(d major))

flute "Tune":
  (track-vol 71) (pan 25) (quant 100) (vol 50) o4 a4 | >d12 e f g4. f_8~|4 e20 d c <b a r4 |
  (tempo 72) (key-sig '(d minor)) %Coda (fff) d2./f/b |
`,
  );
});

test('ABC has the pickup, the tuplets, the tie and the words', () => {
  assert.is(
    formatScore(SONG, 'abc').split('%%MIDI beat 64 64 64 1\n')[1],
    'A2 | (3"Bm7/F#"def g3 =f- | =f2 (5:4:5e/d/c/B/A/ z2 | ' +
      '[K:Dm] [Q:1/4=72][P:Coda][I:MIDI beat 98 98 98 1][DFB]6 |]\n' +
      'w:a-way * * * * * * * * * * now\n',
  );
});

test('MusicXML and ABC give back everything that they hold', () => {
  for (const format of ['musicxml', 'abc']) {
    const { text, warnings } = roundTrip(SONG, format);
    assert.equal(warnings, []);
    const back = parseScore(text, format);
    const scaled = (list) =>
      list.map((each) => ({ ...each, time: (each.time * BEAT) / back.resolution }));
    for (const [field, value] of Object.entries(SONG.metadata))
      assert.equal(back.metadata[field], value);
    for (const name of ['tempos', 'keySignatures', 'timeSignatures', 'barlines', 'markers'])
      assert.equal(scaled(back[name]), SONG[name], `${format} ${name}`);
    const [track] = back.tracks;
    assert.equal([track.name, track.program], ['Tune', 73]);
    for (const name of ['controllers', 'lyrics', 'annotations'])
      assert.equal(scaled(track[name]), SONG.tracks[0][name], `${format} ${name}`);
  }
});

test('MidicaPL keeps the globals, the words and the controllers', () => {
  const controllers = [
    { time: BEAT / 2, type: 'pitchBend', value: -8191 },
    { time: BEAT, type: 'controller', controller: 64, value: 127 },
    { time: BEAT, type: 'controller', controller: 10, value: 0 },
    { time: 2 * BEAT, type: 'program', program: 40 },
    { time: 12 * BEAT, type: 'keyPressure', pitch: 62, pressure: 9 },
  ];
  const { text } = roundTrip({ ...SONG, tracks: [{ ...SONG.tracks[0], controllers }] }, 'midicapl');
  const played = playMidica(text);
  assert.equal(played.globals.map(String), [
    '0,tempo,90',
    '0,time,3/4',
    '0,key,d/maj',
    '3360,tempo,72',
    '3360,key,d/min',
  ]);
  assert.equal(played.lyrics.map(String), ['0,a', '480,way ', '3360,now ']);
  assert.equal(played.effects.map(String), [
    '240,bend.double.set(-99.988%)',
    '480,ctrl=64.on()',
    '480,ctrl=10.set(-64)',
    '5760,poly_at.note(62).set(9)',
  ]);
  assert.equal(
    played.notes.slice(3, 5).map(({ program }) => program),
    [73, 40],
  );
  assert.equal(played.meta[0], ['title', 'Air']);
});

test('MusicXML has types, dots, brackets, beams, accidentals and a pickup', () => {
  const text = formatScore(SONG, 'musicxml');
  const all = (pattern) => Array.from(text.matchAll(pattern), (match) => match[1]).join(' ');
  assert.is(all(/<measure (.*)>/g), 'number="0" implicit="yes" number="1" number="2" number="3"');
  assert.is(all(/<tuplet type="(\w+)"/g), 'start stop start stop');
  assert.is(all(/<actual-notes>(\d)/g), '3 3 3 5 5 5 5 5');
  assert.is(all(/<type>(\w+)<\/type><dot/g), 'quarter half half half');
  assert.is(all(/<accidental>(\w+)/g), 'natural');
  assert.is(
    all(/<beam number="1">(\w+)/g),
    'begin continue end begin continue continue continue end',
  );
});

test('note values show the beats', () => {
  const abc = (notes, numerator = 4, denominator = 4) =>
    bodyOf(
      formatScore(scoreOf(notes, { timeSignatures: [{ time: 0, numerator, denominator }] }), 'abc'),
    );
  assert.is(abc([note(0.5, 1, 60), note(1.5, 1, 62)]), 'z C2 D- D z z2 |]');
  assert.is(abc(run(1, 2 / 3, [60, 62, 64])), 'z2 (3C2 D2 E2 z2 |]');
  assert.is(abc([note(0, 2, 60), note(2, 1, 62)], 6, 8), 'C3- C D2 |]');
  assert.is(abc(run(0, 0.3, [60, 62, 64, 65, 67]), 6, 8), '(5:3:5CDEFG z3 |]');
});

test('a pitch is spelled by its name, or else by the key', () => {
  const notes = [
    note(0, 1, 61, { name: 'Db4' }),
    note(1, 1, 61, { name: 'E4' }),
    note(2, 1, 60, { name: 'B#3' }),
  ];
  assert.is(bodyOf(formatScore(scoreOf(notes), 'abc')), '_D2 ^C2 ^B,2 z2 |]');
  const keySignatures = [{ time: 0, fifths: -4 }];
  assert.match(
    formatScore(scoreOf(run(0, 1, [61, 66, 62]), { keySignatures }), 'alda'),
    'o4 d4 g- d_',
  );
});

test('Alda takes detached notes as a quant, and two hands as two voices', () => {
  const detached = run(0, 0.5, [60, 62, 64, 65, 67, 69, 71, 72]).map((each) => ({
    ...each,
    duration: 168,
    velocity: 69,
  }));
  assert.is(bodyOf(formatScore(scoreOf(detached), 'alda')), '(quant 80) o4 c8 d e f g a b >c |');
  const hands = [...run(0, 1, Array(24).fill(76)), ...run(0, 4, Array(6).fill(36))];
  assert.match(
    formatScore(scoreOf(hands), 'alda'),
    /V1:\n.* o5 e4 e e e \|[^]*V2:\n.* o2 c1 \| c \|/,
  );
  assert.match(formatScore(scoreOf(hands), 'musicxml'), '<staves>2</staves>');
});

test('a tempo that changes inside a held note stays where it is', () => {
  const score = scoreOf([note(0, 4, 60), note(4, 1, 62)], { tempos: [{ time: BEAT, qpm: 60 }] });
  for (const format of ['musicxml', 'abc', 'alda']) {
    const back = parseScore(roundTrip(score, format).text, format);
    assert.equal(back.tempos.at(-1), { time: back.resolution, qpm: 60 }, format);
  }
});

test('drums, empty tracks, and more tracks than channels are written', () => {
  const tracks = Array.from({ length: 24 }, (_, i) => ({
    program: i % 20,
    isDrum: i === 3,
    notes: i === 5 ? [] : [note(0, 2, 36 + i)],
  }));
  for (const format of FORMATS) {
    const { text, warnings } = roundTrip({ resolution: BEAT, tracks }, format);
    if (format === 'midicapl') assert.match(warnings.join(), 'share a channel');
    else {
      const drums = parseScore(text, format).tracks.filter(({ isDrum }) => isDrum);
      assert.equal(
        drums.map(({ notes }) => notes[0].pitch),
        [39],
        format,
      );
    }
    if (format === 'alda') assert.match(warnings.join(), 'Alda plays 15 at once');
    roundTrip({ resolution: 1 }, format);
  }
});

test('what is moved or left out is reported', () => {
  const controllers = [{ time: 0, type: 'pitchBend', value: 5 }];
  const score = {
    resolution: 1009,
    tracks: [{ notes: [{ time: 2, duration: 0, pitch: 60 }], controllers }],
  };
  for (const format of FORMATS) {
    const { isMoved, warnings } = roundTrip(score, format);
    assert.ok(isMoved, format);
    assert.is(warnings.join().includes('pitch bends'), format !== 'midicapl', format);
  }
});

test('a hostile text stays text', () => {
  const text = 'a "b" <c> & \\d % [K:F]| // $e';
  const track = { name: text, notes: [note(0, 1, 60)], lyrics: [{ time: 0, text }] };
  const score = {
    resolution: BEAT,
    metadata: { title: `${text}\nK:G` },
    markers: [{ time: 0, text }],
    tracks: [track],
  };
  for (const format of FORMATS) {
    const written = roundTrip(score, format).text;
    if (format !== 'musicxml' && format !== 'abc') continue;
    const { metadata, markers, tracks } = parseScore(written, format);
    assert.is(metadata.title, `${text} K:G`);
    assert.equal(
      [markers[0].text, tracks[0].name, tracks[0].lyrics[0].text],
      [text, text, text],
      format,
    );
  }
});

test('a score past a limit is refused', async () => {
  const many = (length, make) => Array.from({ length }, (_, i) => make(i));
  for (const format of FORMATS)
    await fails(
      () => write(scoreOf([note(2 ** 30, 1, 60)]), format),
      'out_of_range',
      /1000000 quarter notes/,
    );
  const cases = [
    [scoreOf(many(1025, () => note(0, 1, 60))), /1024 voices/],
    [scoreOf(many(128, (i) => note(0, 40_000, i))), /1000000 ties/],
    [scoreOf([note(40_000, 1, 60), ...many(101, () => note(0, 1, 60))]), /1000000 bars in all/],
    [
      scoreOf([note(9000, 1, 60)], {
        timeSignatures: [{ time: 0, numerator: 1, denominator: 128 }],
      }),
      /250000 bars/,
    ],
  ];
  for (const [score, pattern] of cases)
    await fails(() => write(score, 'abc'), 'out_of_range', pattern);
});

test('any score reads back within the tolerance', () => {
  const holds = (score) => FORMATS.forEach((format) => roundTrip(score, format));
  fc.assert(fc.property(anyScore, holds), { seed: 11, numRuns: 40 });
});

test('notation reads back exactly', () => {
  const holds = (score) =>
    ['musicxml', 'abc', 'alda'].every((format) => !roundTrip(score, format).isMoved);
  fc.assert(fc.property(notatedScore, holds), { seed: 12, numRuns: 60 });
});

test('abcjs plays the ABC', () => {
  // It prints a line for each directive that it does not play.
  const [tune] = abcjs.parseOnly(
    formatScore(SONG, 'abc').replace(/%%MIDI (control|chordattack).*\n/g, ''),
  );
  const played = tune
    .setUpAudio({ chordsOff: true })
    .tracks.flat()
    .filter(({ cmd }) => cmd === 'note')
    .map(({ pitch }) => pitch);
  assert.equal(
    played,
    SONG.tracks[0].notes.map(({ pitch }) => pitch),
  );
  assert.is(tune.warnings, undefined);
});

needing(test, 'abc2midi')('abc2midi plays the ABC', () => {
  for (const score of [SONG, ...fc.sample(notatedScore, { seed: 13, numRuns: 12 })]) {
    const { notes, said } = playAbc(formatScore(score, 'abc'));
    assert.not.match(said, 'Error');
    matchNotes(notes, notesIn(score, 'abc'), 0.01, 'abc2midi');
  }
});

/** The children of a note, in the schema's order. */
const NOTE_ORDER =
  /^(chord )?(pitch|unpitched|rest) duration (tie ){0,2}(instrument )?voice (type )?(dot )*(accidental )?(time-modification )?(notehead )?(staff )?(beam ){0,8}(notations )?(lyric )*$/;

needing(test, 'xmllint')('MusicXML is well formed, with its elements in order', () => {
  for (const score of [SONG, ...fc.sample(anyScore, { seed: 14, numRuns: 8 })]) {
    const input = formatScore(score, 'musicxml');
    const { status, stdout, stderr } = spawnSync('xmllint', ['--nonet', '--format', '-'], {
      input,
      encoding: 'utf8',
      maxBuffer: 2 ** 26,
    });
    assert.is(status, 0, stderr);
    const notes = Array.from(
      stdout.matchAll(/^ {6}<note[ >][^]*?^ {6}<\/note>/gm),
      ([each]) => each,
    );
    assert.ok(notes.length > 0);
    for (const each of notes)
      assert.match(
        Array.from(each.matchAll(/^ {8}<([\w-]+)/gm), ([, name]) => `${name} `).join(''),
        NOTE_ORDER,
      );
  }
});

needing(test, 'corpus')('files of each format go through every writer', async () => {
  const names = [
    'musicxml/23b-Tuplets-Styles.xml',
    'abc/ashover-015.abc',
    'alda/feature-cram-nested.alda',
    'midi/music21-test03.mid',
  ];
  for (const name of names) {
    const score = await readScore(`${CORPUS}/${name}`);
    for (const format of FORMATS) roundTrip(score, format, `${name} as ${format}`);
  }
});

needing(test, 'openmsx')('a whole song goes through Alda and MidicaPL', () => {
  const score = parseScore(readFileSync(`${OPENMSX}/train_filled_with_cash.mid`), 'midi');
  for (const format of ['alda', 'midicapl']) roundTrip(score, format);
});

test.run();
