import { readFileSync } from 'node:fs';
import { listNotes, parseScore, validateScore } from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { AldaEvaluator } from '#src/score/formats/alda/evaluator.js';
import { aldaInstrumentName } from '#src/score/formats/alda/instruments.js';
import { Timeline } from '#src/score/formats/alda/timeline.js';
import { Source } from '#src/score/source.js';
import { casesOf, matchesCase } from '../support/corpus.ts';
import { needing } from '../support/needs.ts';
import { seeded } from '../support/random.ts';

const read = (text, options?) => parseScore(text, 'alda', options);
const notesOf = (text) => listNotes(read(text));
const ms = (seconds) => Math.round(seconds * 1000);

/** Checks a table of texts against what `show` makes of their notes. A piano plays unless a part is named. */
function check(show, table) {
  for (const [text, expected] of Object.entries(table)) {
    const notes = notesOf(/(?<!V\d):|\(part /.test(text) ? text : `piano: ${text}`);
    assert.is(notes.map(show).join(' '), expected, text);
  }
}
const pitches = (table) => check(({ pitch }) => pitch, table);
const starts = (table) => check(({ start }) => ms(start), table);
const lengths = (table) => check(({ duration }) => ms(duration), table);

test('a tab, a barline or a closing bracket ends a word as a space does', () => {
  pitches({ 'c|d\te*2|[o5]c1s|d': '60 62 64 64 72 74' });
});

needing(test, 'corpus')('the corpus plays as Alda 2.4.3 plays it', () => {
  const cases = casesOf('alda');
  assert.ok(cases.length > 50);
  for (const each of cases) {
    const bytes = readFileSync(each.path);
    if (each.error) assert.throws(() => read(bytes), /^line \d+, column \d+ /, each.name);
    else matchesCase(listNotes(validateScore(read(bytes))), each);
  }
});

test('pitches, keys and transposition', () => {
  pitches({
    'c+ d-- e+- > c < < b o0 c- (octave -1) c': '61 60 64 72 59 11 0',
    '(key-sig "f+ b--") f f_ f- b': '66 65 64 69',
    '(key-sig "f+") (key-sig "") f': '65',
    "(key-sig '(g sharp major)) f c b": '67 61 72',
    "(key-sig '(c flat locrian)) c f b": '59 64 69',
    "(key-sig (list 'd (quote mixolydian))) f c": '66 60',
    "(key-sig '(e (flat flat) f (sharp) g ())) e f g": '62 66 67',
    '(key-sig "c+") (note (pitch \'(c))) (note (pitch \'(c natural)))': '61 60',
    "(transpose -3) c (note (midi-note 70)) (octave 'up) c": '57 67 69',
    '(reference-pitch 432) a': '69',
  });
});

test('lengths, ties, slurs and tempos', () => {
  lengths({
    '(quant 100) c2.. d0.5 e1.5s f250ms~8 g': '1750 4000 1500 500 500',
    'c4~ d4 | ~ | ~4 e~ f4~|\n2~': '500 900 1000 1500',
    '(quant 0) c d~ (quant 200) e': '500 1000',
    '(set-duration 3) c~ (set-note-length "2~8.") c~ (set-duration-ms 70) c~': '1500 1375 70',
    '(slur (note (midi-note 60) (duration (note-length "8.") (ms 25)))) c': '400 360',
    '(tempo "2~4" 20) c~ (tempo 8 60) c~': '1000 2000',
    '(metric-modulation 8 "4.") c2.~ (metric-modulation "2" 4) c~': '500 1000',
  });
  starts({ 'c (pause (ms 100)) (pause) d': '0 700' });
});

test('dynamics have the velocities that Alda lists', () => {
  const marks = 'pppppp ppppp pppp ppp pp p mp mf f ff fff ffff fffff ffffff';
  check(({ velocity }) => velocity, {
    [marks.replace(/\w+/g, '($&) c')]: '1 11 20 30 40 49 59 69 79 88 98 108 117 127',
    'c (vol 50) c (ff!) c': '69 64 88',
  });
});

test('a chord lasts as long as its shortest member', () => {
  starts({ 'c1/e8/g2 a b': '0 0 0 250 1250', 'c1/r4 e': '0 500', 'c/e*2': '0 0 500 500' });
  pitches({ 'c>/e/ o2 (vol 9) g > a': '43 60 76 57' });
});

test('crams', () => {
  starts({
    '{c d8 e}2 f g': '0 500 750 1000 2000',
    '{c8 d} e f': '0 250 500 1000',
    '{c {d e} f/a r}1': '0 500 750 1000 1000',
    "aa = c d\n piano: {aa [e'2 f]*2}2500ms": '0 500 1000 1500 2000',
    '{c100ms d300ms}2 e': '0 250 1000',
    '{V1: c V2: e V0:} g': '0 0 250',
    // The inner cram's length holds for `d` when that is played, but not when it is measured.
    '{{c}2 d}1 e': '0 1333 2667',
  });
});

test('repeats and endings', () => {
  pitches({
    "[c d'1,3 [e f] '2-3]*3": '60 62 60 64 65 60 62 64 65',
    "[c*2 d'1 [e'2]*2 f'2]*2": '60 60 62 64 60 60 64 65',
    "[c'1 d]": '62',
    '[c]*0 d*0 (note (midi-note 1))* 2': '62 1 1',
    "aa = [c'2]\npiano: [aa d]*2": '62 60 62',
    "violin/viola: [c'1]*1": '60 60 60 60',
  });
});

test('a variable takes the values that others have when it is defined', () => {
  pitches({
    'aa = c\nbb = aa d\naa = aa e\npiano: bb aa': '60 62 60 64',
    'aa = [c\nd] e\npiano: aa': '60 62',
    'aa = bb = e\npiano: aa bb': '64',
    "it's(2) = > c # and no more\npiano: it's(2)*2": '72 84',
  });
});

test('voices start together, and the part goes on from the longest', () => {
  const show = ({ start, pitch }) => `${pitch}@${ms(start)}`;
  check(show, {
    'V1: o5 c2 V2: e V0: g': '64@0 72@0 79@1000',
    'V1: o5 c V2: o3 e V0: g': '52@0 72@0 55@500',
    'V1: c V2: e V1: d': '60@0 64@0 62@500',
    'piano: V1: c2 V2: e flute: g piano: a': '60@0 64@0 67@0 69@1000',
    '[V1: c V2: e2 V0:]*2': '60@0 64@0 60@1000 64@1000',
    'V0: c V1: e': '60@0 64@0',
  });
});

test('a global attribute reaches each part as it passes that time', () => {
  starts({
    'piano: r (tempo! 60) flute: c c c': '0 500 1500',
    'flute: c c c piano: r (tempo! 60)': '0 500 1000',
    'piano: r (tempo! 60) flute: c2 c4 c': '0 1000 2000',
    'piano: r1 (tempo! 60) r %here flute: @here c c': '6000 7000',
    '(tempo! 60) piano: o3 (tempo 240) c c': '0 250',
    '(tempo! 60) piano: (tempo 240) o3 c c': '0 1000',
    '(tempo! 60) piano: (tempo 240) V1: c c': '0 1000',
  });
  pitches({ "(octave! 'up) piano: c/e c": '72 76 72' });
});

test('parts, groups and aliases', () => {
  const tracks = (text) => read(text).tracks.map(({ name, notes }) => `${name} ${notes.length}`);
  assert.equal(tracks('piano: c midi-piano: d (part "piano") e'), ['piano 3']);
  assert.equal(tracks('oboe: c oboe/harp: d oboe/harp "duo": e duo.harp: f'), [
    'oboe 2',
    'harp 1',
    'oboe 1',
    'harp 2',
  ]);
  assert.equal(tracks('oboe "aa": oboe "bb": aa/bb "cc": cc/aa "dd": c dd.cc.bb: d'), [
    'aa 1',
    'bb 2',
  ]);
  for (let program = 0; program < 128; program++)
    assert.is(read(`${aldaInstrumentName(program)}: c`).tracks[0].program, program);
  const named = read('guitar: bari-sax: midi-bass+lead: percussion:').tracks;
  assert.equal(
    named.map(({ program, isDrum }) => (isDrum ? 'drums' : program)),
    [24, 67, 87, 'drums'],
  );
});

test('each part has a channel while they last, and then they take turns', () => {
  const channels = (text) => read(text).tracks.map(({ channel }) => channel);
  const band = Array.from({ length: 15 }, (_, i) => `piano "pp${i}": c${i === 3 ? 4 : 1} `).join(
    '',
  );
  const full = [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15];
  assert.equal(channels(`${band} percussion: (midi-channel 1) c flute: r c`), [...full, 9, 3]);
  assert.throws(() => read(`${band} flute: r8 c`), /all 15 MIDI channels when "flute"/);
  assert.equal(channels('oboe: (midi-channel 0) c (midi-channel 5) d harp: c tuba:'), [
    0,
    5,
    1,
    undefined,
  ]);
  const held = '(midi-channel! 2) oboe: V1: c1~ V2: r d harp:';
  assert.equal(channels(`${held} r1 c`), [2, 2]);
  assert.throws(() => read(`${held} r2. c`), /"harp" needs channel 2/);
});

test('parts share a channel exactly when no two of their notes overlap', () => {
  const random = seeded(3);
  let shared = 0;
  for (let run = 0; run < 200; run++) {
    const notes = Array.from({ length: 6 }, () => {
      const start = 1 + random.below(30);
      return {
        part: random.pick(['oboe', 'oboe', 'harp']),
        start,
        end: start + 1 + random.below(6),
      };
    });
    const text = notes.map(({ part, start, end }) => `${part}: @top r${start}s c${end - start}s~`);
    const play = () => read(`(midi-channel! 4) oboe: %top ${text.join(' ')}`);
    const clashes = (a) =>
      notes.some((b) => a.part !== b.part && a.start < b.end && b.start < a.end);
    if (notes.some(clashes)) assert.throws(play, /needs channel 4/);
    else shared += Number(play().tracks[1]?.channel === 4);
  }
  assert.ok(shared > 20, `only ${shared} were shared`);
});

test('a whole score', () => {
  const track = { isDrum: false, channel: 0, chords: [], lyrics: [], annotations: [] };
  const text = `(tempo! 90) (key-sig! '(d minor))
    oboe "solo": (pan 0) b %turn (tempo 60) (track-vol 50) (transpose -2) c8 r`;
  const { metadata: _, ...score } = read(text);
  assert.equal(score, {
    resolution: 480,
    tempos: [
      { time: 0, qpm: 90 },
      { time: 480, qpm: 60 },
    ],
    keySignatures: [
      { time: 0, fifths: -1, mode: 'minor' },
      { time: 480, fifths: -3, mode: 'minor' },
    ],
    timeSignatures: [],
    barlines: [],
    lyrics: [],
    markers: [{ time: 480, text: 'turn' }],
    annotations: [],
    messages: [],
    tracks: [
      {
        ...track,
        name: 'solo',
        program: 68,
        notes: [
          { time: 0, duration: 432, pitch: 70, velocity: 69, name: 'Bb4' },
          { time: 480, duration: 216, pitch: 58, velocity: 69 },
        ],
        controllers: [
          { time: 0, type: 'controller', controller: 10, value: 0 },
          { time: 480, type: 'controller', controller: 7, value: 64 },
        ],
      },
    ],
    end: 960,
  });
});

test('names, keys and controllers', () => {
  const [{ notes }] = read('piano: c- f++ g+++ (transpose 12) b+').tracks;
  assert.equal(
    notes.map(({ name }) => name),
    ['Cb4', 'F##4', undefined, 'B#5'],
  );
  const keys = (key) => read(`piano: (key-sig ${key}) c`).keySignatures;
  assert.equal(keys('"c+ f+"'), [{ time: 0, fifths: 2 }]);
  assert.equal(keys("'(g sharp ionian)"), [{ time: 0, fifths: -4, mode: 'major' }]);
  assert.equal(keys('"c+"'), []);
  const { tracks } = read('(midi-channel! 0) oboe: (pan 100) c r d harp: r c');
  assert.equal(
    tracks.map(({ controllers }) => controllers.map(({ value }) => value)),
    [[127, 127], [64]],
  );
});

test('the resolution is a plain one where that is exact', () => {
  const resolutions = ['c6 d16', 'c64', '{c*5}16', 'c7', 'c11', '(tempo 1) c1ms'].map(
    (text) => read(`piano: ${text}`).resolution,
  );
  assert.equal(resolutions, [480, 480, 4800, 10_080, 28_800, 259_200]);
});

test('seconds stay right through any tempos', () => {
  const random = seeded(1);
  for (const fastest of [3, 300, 100_000]) {
    const expected = [];
    let text = '';
    for (const part of ['piano', 'flute']) {
      text += `${part}: `;
      for (let i = 0, time = 0; i < 300; i++) {
        const [tempo, value] = [1 + random.below(fastest), 1 + random.below(40)];
        const seconds = 240 / value / tempo + 0.007;
        text += `(tempo ${tempo}) c${value}~7ms `;
        expected.push([time, seconds * 0.9]);
        time += seconds;
      }
    }
    const notes = notesOf(text).sort((a, b) => a.track - b.track);
    assert.is(notes.length, 600);
    notes.forEach(({ start, duration }, i) => {
      const error = Math.max(Math.abs(start - expected[i][0]), Math.abs(duration - expected[i][1]));
      assert.ok(error <= 0.00025, `note ${i} is out by ${error} s`);
    });
  }
});

test('what has no effect is warned of', () => {
  const warnings = [];
  const text = "c\n(vol 1)\noboe/harp:\n(ms 3)\n(tuning-constant 415)\n[c'1]*9";
  read(text, { onWarning: (message) => warnings.push(message) });
  assert.match(
    warnings.join('\n'),
    /^line 1 .*notes before.*\nline 2 .*attributes before.*\nline 4 .*Lisp.*\nline 5 .*reference pitch.*\nline 6 .*ending/,
  );
});

test('a score can be written piece by piece, and a bad piece changes nothing', () => {
  const evaluator = new AldaEvaluator();
  const feed = (text, name = 'input') => evaluator.feed(new Source(text, name));
  const pieces = ['high = o9 b', 'riff = c8 d', 'piano: V1: riff', 'e %top', 'flute: @top riff'];
  const added = pieces.map((text, i) => {
    const sounds = feed(text, `piece ${i}`);
    if (i < 2) return sounds.length;
    assert.throws(() => feed('riff = g\n(tempo! 9) {riff tuba'), /never closed/);
    assert.throws(() => feed('riff = g\ntuba: (tempo! 9) riff high'), /column 11 of piece 0/);
    return sounds.length;
  });
  assert.equal(added, [0, 0, 2, 1, 2]);
  assert.equal(evaluator.toScore().tracks, read(pieces.join('\n')).tracks);
  assert.equal(evaluator.parts, [
    {
      name: 'piano',
      instrument: 'midi-acoustic-grand-piano',
      program: 0,
      isCurrent: false,
      time: 750,
    },
    { name: 'flute', instrument: 'midi-flute', program: 73, isCurrent: true, time: 1250 },
  ]);
  assert.equal(evaluator.syntax[3], [
    { type: 'note', offset: 0, pitch: { letter: 'e' } },
    { type: 'marker', offset: 2, name: 'top' },
  ]);
  const { syntax, sounds } = evaluator;
  assert.equal(JSON.parse(JSON.stringify({ syntax, sounds })), { syntax, sounds });
});

test('a timeline agrees with a stable sort', () => {
  const random = seeded(2);
  const items = Array.from({ length: 3000 }, (_, id) => ({ id, time: random.below(40) }));
  const timeline = new Timeline();
  for (const item of items) timeline.add(item.time, item);
  items.sort((a, b) => a.time - b.time);
  for (let after = -1; after < 41; after++) {
    const within = items.filter(({ time }) => time > after && time <= after + 9);
    assert.equal(timeline.between(after, after + 9), within);
    assert.is(
      timeline.lastBy(after),
      items.findLast(({ time }) => time <= after),
    );
  }
});

test.run();
