import fc from 'fast-check';
import { parseScore, SourceError, validateScore } from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

function errorOf(text) {
  try {
    parseScore(text, 'alda');
  } catch (error) {
    if (error instanceof SourceError) return error;
    throw error;
  }
  assert.unreachable(`it was read: ${text.slice(0, 100)}`);
}

test('an error shows its line and column, with a caret', () => {
  const { message, line, column, code } = errorOf('piano:\r\n  c d (vol 101) e\r\n');
  assert.equal([line, column, code], [2, 12, 'invalid_argument']);
  assert.equal(message.split('\n'), [
    'line 2, column 12 of the score: "vol" needs a number from 0 to 100',
    '    c d (vol 101) e',
    '             ^',
  ]);
});

/** Each follows `piano: `, and the fault is where `§` stands. */
const FAULTS = {
  'c§=d': /a space, an accidental or a length after the note, but found "="/,
  'r§+': /after the rest/,
  'o4§c': /a space after the octave/,
  'c*2§d': /a space after the number of repeats/,
  'c*§': /the number of repeats, but found the end of the text/,
  '§h': /"h" is not a note/,
  'c2§s=': /"s" is not a note/,
  'c §🎵': /found "🎵"/,
  'V1§ c': /a colon/,
  '%§ c': /the name of a marker/,
  'flute "a§ b": c': /ends the alias/,
  'flute/§: c': /the name of a part/,
  'flute "aa" §c': /a colon/,
  'c §]': /found "]"/,
  'c/§[e]': /another note of the chord/,
  'r4§~ c': /found "~"/,
  '§{}': /empty/,
  '[c §{d': /"{" is never closed/,
  "c§'1": /directly inside/,
  "[c§'1-]*2": /an ending such as/,
  '[§flute: c]': /cannot start inside/,
  '§aa =\nc': /on the line of its name/,
  'aa = §aa': /"aa" is not defined/,
  'aa = §(part "flute")': /inside a variable/,
  '§c0': /cannot be 0/,
  '§{c}4~0ms': /cannot be 0/,
  'o9 §g+': /pitch 128/,
  '§()': /name of a function/,
  '(§constructor)': /no attribute or function/,
  '(§note! (midi-note 1))': /no attribute or function/,
  '(octave §up)': /write ' before/,
  '(octave §1.5)': /a whole number/,
  '(key-sig §[:a])': /found "\["/,
  '(key-sig §"f+)': /string is never closed/,
  '(key-sig §"f")': /a key such as/,
  "(key-sig '§())": /a key such as/,
  "(key-sig '§(c bebop))": /a key such as/,
  "(key-sig '§(c (natural)))": /a key such as/,
  "(pitch '§(h))": /a letter/,
  '§(tempo)': /at least 1/,
  '(set-duration §0.5)': /at least 1/,
  '(tempo §"x" 60)': /a note length/,
  '(mf §1)': /too many arguments/,
  '(slur §(pause))': /needs a note/,
  '(midi-channel §16)': /from 0 to 15/,
  '§(midi-channel 9)': /for percussion/,
  [`(vol §${'9'.repeat(400)})`]: /too large/,
  'c piano/flute: §%here': /a marker needs one time/,
  'c piano/flute: §(vol! 1)': /a global attribute needs one time/,
  '§piano "aa":': /both with and without/,
  'oboe "aa": §oboe:': /both with and without/,
  'oboe "aa": §aa "bb":': /is an alias/,
  'oboe "aa": §aa/harp:': /both instruments and aliases/,
  '§oboe/oboe:': /twice/,
  'oboe/harp "duo": §duo.tuba:': /no instrument or alias "duo.tuba"/,
};

test('what Alda refuses is refused, at its place', () => {
  for (const [marked, cause] of Object.entries(FAULTS)) {
    const text = `piano: ${marked}`;
    const { message, column } = errorOf(text.replace('§', ''));
    assert.match(message.split('\n')[0], cause, `${marked}: ${message}`);
    assert.is(column, text.indexOf('§') + 1, `${marked}: ${message}`);
  }
  assert.match(errorOf('%early piano:').message, /must be in a part/);
});

test('limits', () => {
  const times = (count, each) => Array.from({ length: count }, (_, i) => each(i)).join('');
  const cases = [
    [`piano: ${'['.repeat(100_000)}`, /deeper than the limit of 200/],
    ['('.repeat(100_000), /deeper than the limit of 200/],
    ['aa = '.repeat(10_000), /deeper than the limit of 200/],
    [`aa = c\n${'aa = aa\n'.repeat(600)}piano: aa`, /500 levels/],
    [`aa = c\n${'aa = aa\n'.repeat(600)}piano: {aa}`, /500 levels/],
    [`aa = c\n${'aa = aa aa\n'.repeat(1100)}piano: aa`, /1500000 notes/],
    ['piano: [[c*9999]*9999]*9999', /1500000 notes/],
    ['piano: [[[]*9999]*9999]*9999', /20000000 steps/],
    [`piano: [|'${times(999, (i) => `${i},`)}0]*9999999`, /20000000 steps/],
    [times(4097, (i) => `${i % 2 ? 'oboe/harp' : 'tuba/viola'} "gg": `), /4096 parts/],
    ['(vol! 1)*500001', /500000 global attributes/],
    ['piano: r3600001s', /1000 hours/],
    [`piano: (quant ${'9'.repeat(300)}) c`, /1000 hours/],
  ];
  for (const [text, cause] of cases) {
    const { message, code } = errorOf(text);
    assert.match(message, cause);
    assert.is(code, 'out_of_range');
  }
});

test('extreme tempos still give a valid score', () => {
  const slow = '(metric-modulation 1 9999)*200 c1ms';
  const score = parseScore(`piano: (tempo 99999999) c3000000s ${slow}`, 'alda');
  assert.is(validateScore(score).tracks[0].notes.length, 2);
});

// prettier-ignore
const WORDS = [
  'c', 'd+8', 'e-2.', 'f4~16~', 'g3ms', 'b0.1', 'r', 'r7', '>', '<', 'o4', '|', 'c/e', 'a1/>r9', 'V1:', 'V2:',
  'V0:', '%mm', '@mm', 'vv', '\nvv = c d\n', '\n', '(tempo 7)', '(tempo! 333)', '(metric-modulation! 3 4)',
  '(quant 0)', '(pan! 3)', '(transpose -1)', "(key-sig '(f minor))", '(key-sig! "c+")', '(part "oboe")',
  '(midi-channel 1)', '(pause (duration))', '(note (midi-note 9) (ms 5))',
];
const PARTS = ['piano:', 'piano/oboe:', 'percussion:', 'harp/tuba "gg":'];

test('any text gives a valid score or an error with a place', () => {
  const { phrase } = fc.letrec((tie) => ({
    phrase: fc.array(tie('event'), { minLength: 1, maxLength: 5 }).map((all) => all.join(' ')),
    event: fc.oneof(
      { maxDepth: 3 },
      { weight: 5, arbitrary: fc.constantFrom(...WORDS) },
      fc
        .tuple(tie('phrase'), fc.constantFrom('[$ ]*2', "[[$ ]'2]*3", '{$ }', '{$ }5'))
        .map(([inner, outer]) => outer.replace('$', inner)),
    ),
  }));
  const music = fc
    .array(fc.tuple(fc.constantFrom(...PARTS), phrase), { maxLength: 3 })
    .map((parts) => `vv = e\npiano: %mm ${parts.flat().join(' ')}`);
  const damaged = fc
    .tuple(music, fc.nat(), fc.string({ maxLength: 2 }))
    .map(([text, n, junk]) => text.slice(0, n % text.length) + junk + text.slice(n % text.length));
  let accepted = 0;
  const property = fc.property(fc.oneof(music, damaged, fc.string({ unit: 'binary' })), (text) => {
    let score;
    try {
      score = parseScore(text, 'alda');
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      return;
    }
    accepted++;
    assert.equal(JSON.parse(JSON.stringify(score)), score);
    assert.equal(validateScore(score), score);
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
  assert.ok(accepted > 400, `only ${accepted} were scores`);
});

test.run();
