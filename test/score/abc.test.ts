import { listNotes, parseScore, parseScores, SourceError, validateScore } from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';

/** A body alone is given a header. */
const tuneOf = (text) => (/^(?:X:|%abc)/m.test(text) ? text : `X:1\nM:4/4\nL:1/4\nK:C\n${text}\n`);

function read(text, options = {}) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message.replace(' of the score', ''));
  const score = parseScore(tuneOf(text), 'abc', { ...options, onWarning });
  assert.equal(validateScore(JSON.parse(JSON.stringify(score))), score);
  return { ...score, warnings };
}

const round = (value) => Number(value.toFixed(3));
const notesIn = (text) => read(text).tracks.flatMap(({ notes }) => notes);
const names = (text) =>
  notesIn(text)
    .map(({ name }) => name)
    .join(' ');
const letters = (text) => names(text).replace(/[\d ]/g, '');
/** Each note as `start:pitch/length`, in quarter notes. */
const timed = (text) =>
  listNotes(parseScore(tuneOf(text), 'abc'))
    .map(({ startBeat, pitch, beats }) => `${round(startBeat)}:${pitch}/${round(beats)}`)
    .join(' ');
const lengths = (text) => timed(text).replace(/\S*\//g, '');
const inBeats = ({ resolution }, events, show) =>
  events.map((event) => `${event.time / resolution} ${show(event)}`);
const sung = (text) => {
  const score = read(text);
  return inBeats(score, score.tracks[0].lyrics, ({ text }) => text).join(', ');
};
const each = (view, cases) => {
  for (const [text, expected] of Object.entries(cases)) assert.equal(view(text), expected, text);
};

function refusal(text, parse = parseScore) {
  try {
    parse(tuneOf(text), 'abc');
  } catch (error) {
    assert.instance(error, SourceError);
    return error;
  }
  assert.unreachable(`${text.slice(0, 80)} was read`);
}

test('pitches, and accidentals through the bar', () => {
  each(names, {
    "C,, C c c'' C,' __E ^^F": 'C2 C4 C5 C7 C4 Ebb4 F##4',
    '^c c C =c c|_B|B': 'C#5 C#5 C#4 C5 C5 Bb4 B4',
    '%%propagate-accidentals octave\n^c c C': 'C#5 C#5 C4',
    '[I:propagate-accidentals not]^c c': 'C#5 C5',
    '^F[K:C]F': 'F#4 F4',
    '{^F}G F': 'G4 F#4',
    '^B _c': 'B#4 Cb5',
  });
  assert.is(timed('^B _c'), '0:72/1 1:71/1');
});

test('keys', () => {
  const key = (text) => {
    const { keySignatures, tracks } = read(`X:1\nK:${text}\nCDEFGAB`);
    const altered = tracks[0].notes.map(({ name }) => name.slice(0, -1)).filter((name) => name[1]);
    return [keySignatures[0]?.fifths, keySignatures[0]?.mode, altered.join('')];
  };
  each(key, {
    Bb: [-2, 'major', 'EbBb'],
    'F#m': [3, 'minor', 'C#F#G#'],
    'E DORIAN': [2, 'dorian', 'C#F#'],
    Amix: [2, 'mixolydian', 'C#F#'],
    'Bbm clef=bass': [-5, 'minor', 'DbEbGbAbBb'],
    'G bass': [1, 'major', 'F#'],
    HP: [2, 'mixolydian', 'C#F#'],
    'D Phr ^f': [-2, 'phrygian', 'EbF#Bb'],
    'D=c': [1, undefined, 'F#'],
    'D exp _b ^g': [2, 'major', 'G#Bb'],
    'G#': [-4, 'major', 'C#D#E#F##G#A#B#'],
    none: [undefined, undefined, ''],
    '': [undefined, undefined, ''],
    bass: [undefined, undefined, ''],
  });
  assert.is(names('[K:D]F[K:clef=alto]F[K:none]F'), 'F#4 F#4 F4');
});

test('transposing instruments sound at concert pitch, and are spelled for it', () => {
  each(names, {
    '[K:D transpose=-2]DF[K:G]F': 'C4 E4 E4',
    '[K:C transpose=-9]CE': 'Eb3 G3',
    '[K:C treble-8]C[K:clef=treble]C[K:clef=bass+8]C[K:treble_8]C': 'C3 C4 C5 C4',
    '[K:C octave=-2]C[I:octave 1]C': 'C2 C5',
    '[K:sound=c_B]C[K:shift=CG]C[K:instrument=_B]c[K:instrument=_B/c]c': 'Bb3 G4 Bb4 C5',
    '%%MIDI transpose 2\nC\n%%MIDI rtranspose 5\nC[K:transpose=-7]C': 'D4 G4 C4',
    'X:1\nV:1 transpose=-2\nV:2\nK:C octave=1\nV:1\nC\nV:2\nC': 'Bb4 C5',
  });
  assert.equal(read('X:1\nK:D transpose=-2\nD').keySignatures, [
    { time: 0, fifths: 0, mode: 'major' },
  ]);
});

test('lengths, and the unit that a metre gives', () => {
  each(lengths, {
    'C2 C/ C// C3/ C3/4 C/8': '2 0.5 0.25 1.5 0.75 0.125',
    'C>D E<F G>>A B2<<<c2': '1.5 0.5 0.5 1.5 1.75 0.25 0.25 3.75',
    'C>|D C{E}<D': '1.5 0.5 0.5 1.5',
    'X:1\nM:2/4\nK:C\nC[M:4/4]C[L:1]C': '0.25 0.25 4',
    'X:1\nM:3/4\nK:C\nC': '0.5',
    'X:1\nM:C|\nK:C\nC': '0.5',
    'X:1\nK:C\nM:2/4\nC': '0.5',
  });
  assert.is(timed('z2 x y C|Z2|[M:3/4]X|D'), '3:60/1 15:62/1');
});

test('tuplets are exact', () => {
  each(lengths, {
    '(3CDE F (2CD': '0.667 0.667 0.667 1 1.5 1.5',
    '(3:2:2C2D (3::2CD2 (4:5CDzz': '1.333 0.667 0.667 1.333 1.25 1.25',
    '(5Czzzz [M:6/8](5Czzzz [M:3/4](7Czzzzzz': '0.4 0.6 0.286',
    '(3C>D[EG]': '1 0.333 0.667 0.667',
    '(3:2:5C(3D/E/F/G A': '0.667 0.222 0.222 0.222 0.667 1',
  });
  const { resolution, tracks } = read('(7CCCCCCC (9CCCCCCCCC D');
  assert.equal([resolution, tracks[0].notes.at(-1).time], [10_080, 4 * 10_080]);
});

test('chords, unisons and ties', () => {
  each(timed, {
    '[C2E]G [CE]/ [C/E/]3': '0:60/2 0:64/2 2:67/1 3:60/0.5 3:64/0.5 3.5:60/1.5 3.5:64/1.5',
    '[DD]-[DD]': '0:62/2 0:62/2',
    '[C-E][CE]': '0:60/2 0:64/1 1:64/1',
    '[CE]-[CG]': '0:60/2 0:64/1 1:67/1',
    '^c-|c-|c c': '0:73/3 3:72/1',
    'C -"G"C .-C ^C-_D': '0:60/3 3:61/2',
    'c-^c C-z C': '0:72/1 1:73/1 2:61/1 4:61/1',
    '|:D-|1D:|2D|]': '0:62/2 2:62/2',
  });
});

test('repeats and endings', () => {
  each(letters, {
    'C|:D:|E': 'CDDE',
    'zC||D:|E:|F||G:|': 'CDCDEEFGG',
    '|:C::D:|:E:||:F:|': 'CCDDEEFF',
    '|::C::|D': 'CCCD',
    'C|1D:|2E||F|[1G:|\n [2A|]': 'CDCEFGFA',
    'C|1D:|2E|F|G|A:|': 'CDCEFGAFGA',
    '|:C|1,3D:|2E:|4F|]': 'CDCECDCF',
    '|:C[1-3D:|[4F|]': 'CDCDCDCF',
    '|:C|1,3D:|2,4E:|': 'CDCECDCE',
    '|:C|1D||E:|F': 'CDECF',
    '|:C|1:|2D': 'CCD',
    '|:C|1D:|2E::F:|': 'CDCEFF',
    '|:C|1D:|2E:|F|1G:|2A:|': 'CDCEFGFA',
    '|:C|1D:|2E:|F': 'CDCECF',
    '|:C|:D:|E:|': 'CDDEE',
    '|:C:|2D': 'CCD',
    'C|\nD:|': 'CDCD',
  });
});

test('jumps', () => {
  each(letters, {
    '|:C:|D!fine!|E!D.C.!|]': 'CCDECD',
    'C|SD|!fine!E|!D.S.alfine!F|]': 'CDEFDE',
    'zC!segno!D|E|]!D.S.!': 'CDEDE',
    'CO|D!D.C.alcoda!||OE|]': 'CDCE',
    'C|!coda!D!dacapo!|!coda!E|]': 'CDCE',
    'C!dacoda!|D!D.C.!|!coda!E|]': 'CDCE',
    'C|SD|"D.S."E|]': 'CDE',
    'C||!fine!\nD|]!D.C.!': 'CDC',
    'V:1\nC|SD!fine!|E!D.S.!|\nV:2\nF|G|A|': 'CDEDFGAG',
  });
});

test('parts', () => {
  const parts = (order, body) => `X:1\nL:1/4\nP:${order}\nK:C\n${body}`;
  each(letters, {
    [parts('A(BA2)2.B', 'G|\nP:A\nA|\nP:B\nB|')]: 'GABAABAAB',
    [parts('BA', '[P:A]C[P:B]D:|\nP:D.S.\nE')]: 'DDEC',
    [parts('Play it twice', 'P:A\nA|\nP:B\nB|')]: 'AB',
    [parts('ABA', '[P:A]A!fine!|[P:B]B!D.C.!|')]: 'ABA',
    [parts('BA', 'V:1\n[P:A]A|[P:B]B|\nV:2\nC|D|')]: 'BADC',
  });
  const voices = parts('BAB', 'P:A\nV:S\nA2|\nV:T\nC|\nP:B\nB|');
  assert.is(timed(voices), '0:71/1 1:60/1 1:69/2 3:71/1');
  const score = read(voices);
  assert.equal(
    inBeats(score, score.markers, ({ text }) => text),
    ['0 B', '1 A', '3 B'],
  );
  assert.equal(read(parts('AC', 'P:A\nA|\nP:B\nB|')).warnings, [
    'line 3: the P: field names part C, which has no label',
    'line 3: the P: field does not name part B, so it is not played',
  ]);
});

test('voices keep their own key, unit and accidentals', () => {
  const text =
    'X:1\nV:S name="Sop\\nrano"\nV:Alto\nK:G\nL:1/4\n[V:S][K:F][L:1/8]^CF\n[V:Alto]CF|\n[V:S]C|';
  assert.is(timed(text), '0:60/1 0:61/0.5 0.5:65/0.5 1:61/0.5 1:66/1');
  assert.equal(
    read(text).tracks.map(({ name }) => name),
    ['Sop rano', 'Alto'],
  );
});

test('overlays', () => {
  each(timed, {
    '^C D & C2 & E|G': '0:60/2 0:61/1 0:64/1 1:62/1 2:67/1',
    'C & E-|D & E:|': '0:60/1 0:64/2 1:62/1 2:60/1 2:64/2 3:62/1',
    'C|D|\n&& E|F|G': '0:60/1 0:64/1 1:62/1 1:65/1 2:67/1',
    'C(&D|E&F|G&)A': '0:60/1 1:62/1 1:65/1 2:64/1 2:67/1 3:69/1',
  });
});

test('tempos', () => {
  each((text) => read(`X:1\nQ:${text}\nL:1/8\nK:C\nC`).tempos[0]?.qpm, {
    '1/4=96': 96,
    '3/8 = 50': 75,
    '1/4 3/8=40': 100,
    '"Allegro" 1/2=60.5': 121,
    '1/8=100 "a=b"': 50,
    '120': 120,
    'C3=100': 150,
    '"Slowly"': undefined,
    '1/4=0': undefined,
  });
});

test('a repeat finds the key, metre and tempo as they were', () => {
  const score = read('X:1\nM:(2+1)/4\nL:1/4\nQ:1/4=90\nK:C\nF3|[K:G][M:C|][Q:1/2=30]F4:|');
  assert.equal(
    inBeats(score, score.tempos, ({ qpm }) => qpm),
    ['0 90', '3 60', '7 90', '10 60'],
  );
  assert.equal(
    inBeats(score, score.keySignatures, ({ fifths }) => fifths),
    ['0 0', '3 1', '7 0', '10 1'],
  );
  assert.equal(
    inBeats(score, score.timeSignatures, (it) => `${it.numerator}/${it.denominator}`),
    ['0 3/4', '3 2/2', '7 3/4', '10 2/2'],
  );
});

test('bar lines follow the played bars, and a closing rest sets the end', () => {
  const bars = (text) => read(text).barlines.map(({ time }) => time / 480);
  each(bars, {
    'C|D4|E3:|': [0, 1, 5, 9, 13],
    'C2SD2|Z2|C|D3|': [0, 4, 8, 12, 13],
    'V:1\nC4|\nV:2\nC4|C4|': [0, 4],
  });
  assert.equal([read('C z2').end, read('z2 C').end], [3 * 480, undefined]);
});

test('dynamics, symbols and macros', () => {
  const velocities = (text) => notesIn(text).map(({ velocity }) => velocity);
  each(velocities, {
    'C !pp!D .E +ff+F !trill!G': [64, 45, 45, 120, 120],
    'U:W = !f!\nC WD': [64, 105],
    '%%MIDI beat 100 90 80 2\nC D E/F/|G': [100, 80, 90, 80, 100],
  });
  each(letters, {
    'm: ~G3 = GAG\n~G3 ~G2 ~G3,': 'GAGGG',
    'm: ~n2 = o/n/m/n/\n~C2 ~b2': 'DCBCCBAB',
    'C! D|E !F\n!G!A': 'CDEFA',
    'I:linebreak !\nC!D!E': 'CDE',
    'C\\ % D\n% E\n[r:F]G`A $ (B)\n%%begintext\nab\n\n%%endtext\nc': 'CGABC',
  });
});

test('%%MIDI', () => {
  const { tracks } = read(
    'X:1\nL:1/4\n%%MIDI program 3 21\nK:C\nV:1\n%%MIDI program 40\n%%MIDI control 7 90\nC[I:MIDI=program 41]!ped!C\n' +
      'V:2 transpose=5\n%%MIDI channel 10\n%%MIDI drummap D 38\nC,,D\nV:3\nC\nV:4\n%%MIDI voice instrument=74\nC',
  );
  assert.equal(
    tracks.map(({ program, channel, isDrum }) => [program, channel, isDrum]),
    [
      [40, undefined, false],
      [0, 9, true],
      [21, undefined, false],
      [73, undefined, false],
    ],
  );
  assert.equal(tracks[0].controllers, [
    { time: 0, type: 'controller', controller: 7, value: 90 },
    { time: 480, type: 'program', program: 41 },
    { time: 480, type: 'controller', controller: 64, value: 127 },
  ]);
  assert.equal(
    tracks[1].notes.map(({ pitch }) => pitch),
    [36, 38],
  );
});

test('lyrics', () => {
  each(sung, {
    'C z D {E}F-F G|A B|c\nw:a-b_* of~the|x\\-y|z': '0 a-, 2 b, 5 of the, 6 x-y, 8 z',
    'CDEF\nw:a--b -c': '0 a-, 2 b-',
    'CD|EF|G\nw:a b|c|d': '0 a, 1 b, 2 c, 4 d',
    '|:C|1D:|2E|\nw:a b\nw:c * d': '0 a, 1 b, 2 c, 3 d',
    'CD:|\nw:a\n+:b': '0 a, 1 b, 2 a, 3 b',
    'CD|\nEF|\nw:a b': '2 a, 3 b',
    'CD|\nEF|\nw:a b c d': '0 a, 1 b, 2 c, 3 d',
    '%abc-2.1\nX:1\nL:1/4\nK:C\nCD|\nEF|\nw:a b': '0 a, 1 b',
    'X:1\nL:1/4\nP:A2\nK:C\nP:A\nC\nw:a\nw:b': '0 a, 1 b',
  });
});

test('chord symbols, words and escapes', () => {
  const score = read(
    'X:1\nT:Caf\\\'e \\& \\"o\\ss &eacute;&#x41; 5\\% \\u266d\\\\ % no\nT:Other\nC:One\n+:more\nC:Two\nB:Book\n' +
      'Z:abc-copyright Me\nL:1/4\nK:C\n"Am7/G""^softly"C "Bbdim""Fine""_a \\u0022b&quot; c"D',
  );
  assert.equal(score.metadata, {
    title: 'Café & öß éA 5% ♭\\',
    creators: ['One more', 'Two'],
    collection: 'Book',
    copyright: 'Me',
    sourceFormat: 'abc',
  });
  assert.equal(
    inBeats(score, score.tracks[0].annotations, (it) => `${it.group} ${it.annotation}`),
    ['0 chord Am7/G', '0 text softly', '1 chord Bbdim', '1 text Fine', '1 text a "b" c'],
  );
});

const BOOK =
  'C:Trad\nL:1/2\n\nSome words.\n\nX:1\nK:C\nC\n\nX:2\nK:C\nC D/0\n\nX:3\nC:Me\nL:1/4\nK:G\nF\nX:7\nK:C\nE';

test('a tune is chosen by its number, and has the defaults of its file', async () => {
  const [first, third] = [read(BOOK), read(BOOK, { tune: 3 })];
  assert.equal([first.metadata.creators, first.tracks[0].notes[0].duration], [['Trad'], 960]);
  assert.equal([third.metadata.creators, third.tracks[0].notes[0].duration], [['Me'], 480]);
  assert.match(first.warnings[0], /it has 4 tunes, and only the first was read/);
  assert.equal(third.warnings, []);
  await fails(
    () => read(BOOK, { tune: 4 }),
    'not_found',
    /no tune 4; its X: numbers are 1 to 3, 7$/,
  );
  assert.is(parseScore('T:No number\nK:C\nC', 'abc').metadata.title, 'No number');
});

test('a bad tune does not lose its book', () => {
  const warnings = [];
  const scores = parseScores(BOOK, 'abc', { onWarning: (message) => warnings.push(message) });
  assert.equal(
    scores.map(({ tracks }) => tracks[0].notes[0].name),
    ['C4', 'F#4', 'E4'],
  );
  assert.equal(warnings, [
    'the score: tune 2 was left out for a fault at line 12, column 3: a length is divided by zero',
  ]);
  assert.is(refusal('X:1\nK:H', parseScores).line, 2);
});

test('sloppy music is read, with a warning', () => {
  const cases = [
    ['[CE G|A', 'CEGA', /chord has no \]/],
    ['C "G7 D\nE', 'CE', /quote is not closed/],
    ['C {D|E', 'CE', /grace notes/],
    ['C +EG+ D', 'CD', /between \+ signs/],
    ['C 2 D', 'CD', /"2" has no meaning/],
    ['C-D', 'CD', /tie leads to no note/],
    ['(3C(3DE F', 'CDEF', /tuplet starts before/],
    ['^/C', 'C', /microtones/],
    ["c''''' D", 'D', /outside MIDI's range/],
    ['[M:fast]C', 'C', /metre "fast"/],
    ['|:C', 'C', /has no :\|/],
    ['C\nw:a b', 'C', /more syllables/],
    ['C\nw:a\nw:b', 'C', /more verses/],
    ['C|\n\nD|', 'C', /empty line ends a tune/],
    ['%%MIDI program 128\nC', 'C', /not understood/],
    ['I:abc-include other.abh\nC', 'C', /no other file is read/],
  ];
  for (const [text, notes, warning] of cases) {
    assert.is(letters(text), notes, text);
    assert.match(read(text).warnings[0], warning);
    assert.match(read(text).warnings[0], /^line [5-7]: /);
  }
});

test('what has no reading is an error at its line and column', () => {
  const place = (text) => {
    const { code, line, column, message } = refusal(text);
    assert.is(code, 'invalid_argument');
    return `${line}:${column} ${message.split(': ')[1].split(/[,\n]/)[0]}`;
  };
  each(place, {
    'X:1\nK: H#\nC': '2:4 expected a key such as G',
    'CD [L:1/0]': '5:7 expected a unit length such as 1/8',
    'X:1\nM:4/0\nK:C': '2:3 a metre needs numbers from 1 to 65535',
    'C (0DE': '5:3 a tuplet has no notes',
    '\nX:1\nT:No key\nCDE': '2:1 the tune has no K',
    '%abc\n': '1:1 there is no tune',
  });
});

test('limits', () => {
  const cases = [
    ['Z9999999', /1500000 notes.*written/],
    [`X:1\nP:A9999\nK:C\nP:A\n${'C'.repeat(200)}`, /1500000 notes.*played/],
    ['X:1\nP:((A99)99)99\nK:C\nP:A\nC', /10000 parts/],
    [`X:1\nP:${'('.repeat(300)}\nK:C\nC`, /200 brackets/],
    ['C|1-101D:|', /100 passes/],
    ['C99999999999', /number is above/],
    ['[L:16777216]C16777216', /ticks/],
    ['C&'.repeat(200), /128 overlays/],
    ['(3:2:9'.repeat(9), /8 tuplets/],
    [Array.from({ length: 1001 }, (_, i) => `[V:${i}]`).join(''), /1000 voices/],
    [`m:A=${'B'.repeat(201)}`, /200 characters/],
  ];
  for (const [text, message] of cases) {
    const error = refusal(text);
    assert.is(error.code, 'out_of_range');
    assert.match(error.message, message);
  }
  assert.match(refusal('X:1\nK:C\nZ9999999\n'.repeat(100), parseScores).message, /in the book/);
});

test.run();
