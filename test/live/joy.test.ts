import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import '#src/live/languages/joy/language.js';
import { JoyInterpreter } from '#src/live/languages/joy/interpreter.js';
import { BUILT_IN } from '#src/live/languages/joy/words/index.js';
import { languageOfPath } from '#src/live/registry.js';
import { SourceError } from '#src/score/source.js';
import { evaluate } from '../support/stage.js';

const language = languageOfPath('song.joy');
const run = (code, setting = {}) => evaluate(new JoyInterpreter(), code, setting);
const stackOf = (joy) => joy.inspect('stack').join(' ');
/** Notes as `pitch@beat`. */
const timed = ({ notes }) => notes.map(([pitch, at]) => `${pitch}@${at}`).join(' ');
const ofType = ({ events }, wanted) => events.filter(({ type }) => type === wanted);
const cutoff = { name: 'cutoff', type: 'float', min: 20, max: 20000, default: 1000, value: 1000 };
const withCutoff = { parameters: () => [cutoff] };

/** Each row is `code → expected`, with `⏎` for a line break. */
const rows = (table) =>
  table
    .trim()
    .split('\n')
    .map((row) => row.split('→').map((cell) => cell.trim().replaceAll('⏎', '\n')));

async function leaves(table) {
  for (const [code, expected] of rows(table)) {
    const joy = new JoyInterpreter();
    await evaluate(joy, code);
    assert.is(stackOf(joy), expected, `${code} left ${stackOf(joy)}`);
  }
}

async function plays(table) {
  for (const [code, expected] of rows(table)) {
    const played = timed(await run(code));
    assert.is(played, expected, `${code} played ${played}`);
  }
}

async function refusal(code, joy = new JoyInterpreter(), setting = {}) {
  const error = await evaluate(joy, code, setting).then(
    () => undefined,
    (thrown) => thrown,
  );
  assert.instance(error, SourceError, `${code.slice(0, 80)} gave ${error}`);
  return error;
}

async function refuses(table, code?) {
  for (const [text, cause] of rows(table)) {
    const error = await refusal(text);
    assert.ok(error.message.includes(cause), `${text} said ${error.message}`);
    if (code) assert.is(error.code, code, text);
  }
}

test("psnd's REPL example, entry by entry", async () => {
  const joy = await language.create();
  assert.ok(language.isSandboxed && joy.isAtomic);
  const enter = (code) => evaluate(joy, code);
  assert.equal((await enter(':virtual')).requests, [{ command: 'virtual', argument: undefined }]);
  assert.equal((await enter('120 tempo')).events, [{ type: 'tempo', bpm: 120, at: 0 }]);
  const melody = await enter('[c d e f g] play');
  assert.is(timed(melody), '60@0 62@1 64@2 65@3 67@4');
  const first = { type: 'note', pitch: 60, at: 0, duration: 0.9, velocity: 80, channel: 0 };
  assert.equal(melody.played[0], first);
  assert.is(timed(await enter('c major chord')), '60@0 64@0 67@0');
  assert.is(
    timed(await enter('[c e g] [d f a] [e g b] each chord')),
    '60@0 64@0 67@0 62@1 65@1 69@1 64@2 67@2 71@2',
  );
  assert.is(stackOf(joy), '');
});

test("psnd's syntax example, as a file with CRLF", async () => {
  const lines = [
    '\\ a comment',
    ':virtual \\ a port',
    '120 tempo \\ the tempo',
    '80 vol \\ the volume',
    'c play \\ one note',
    '[c d e f g] play',
    '[c d e] play [f g a] play \\ layers',
    '[c e g] chord',
    'c major chord',
    'a minor chord',
    'g dom7 chord',
    '60 80 500 midi-note \\ 500ms',
  ];
  const phrase = await run(lines.join('\r\n'));
  assert.is(
    timed(phrase),
    '60@0 60@1 62@2 64@3 65@4 67@5 60@6 62@7 64@8 65@6 67@7 69@8 60@9 64@9 67@9 ' +
      '60@10 64@10 67@10 69@11 72@11 76@11 67@12 71@12 74@12 77@12 60@13',
  );
  assert.is(phrase.played[0].velocity, 101);
  assert.equal([phrase.played.at(-1).velocity, phrase.played.at(-1).duration], [80, 1]);
  assert.equal(phrase.requests, [{ command: 'virtual', argument: undefined }]);
});

test("psnd's theory, stack and embedding examples", async () => {
  await plays(`
    c major chord → 60@0 64@0 67@0
    a minor chord → 69@0 72@0 76@0
    g dom7 chord → 67@0 71@0 74@0 77@0
    c maj7 chord → 60@0 64@0 67@0 71@0
    a min7 chord → 69@0 72@0 76@0 79@0
    b dim chord → 71@0 74@0 77@0
    c aug chord → 60@0 64@0 68@0
    cmaj == [c e g] chord ⏎cmaj → 60@0 64@0 67@0`);
  await leaves(`
    60 dup → 60 60
    60 70 swap → 70 60
    60 70 pop → 60
    [1 2 3] [dup *] map → [1 4 9]`);
  const phrase = await run(':virtual 120 tempo [c d e] play');
  assert.equal(phrase.requests, [{ command: 'virtual', argument: undefined }]);
  assert.is(ofType(phrase, 'tempo')[0].bpm, 120);
  assert.is(timed(phrase), '60@0 62@1 64@2');
});

test('parameters are read, set and listed', async () => {
  const joy = new JoyInterpreter();
  const phrase = await evaluate(
    joy,
    '"cutoff" param\n5000 "cutoff" param!\nparam-list',
    withCutoff,
  );
  assert.is(stackOf(joy), '1000.0');
  assert.equal(phrase.writes, [['cutoff', 5000]]);
  assert.is(phrase.output, 'cutoff = 5000 (20 to 20000)\n');
  assert.is(timed(await run('"cutoff" param 16.5 / play', withCutoff)), '61@0');
  await refuses('"cutof" param → "param": there is no parameter "cutof"', 'not_found');
});

test('literals, notes and comments', () =>
  leaves(String.raw`
    1 -2 3.5 1e3 true 'a '\n "a\"b\\" {3 1} [x [y]] → 1 -2 3.5 1000.0 true 'a '\n "a\"b\\" {1 3} [x [y]]
    c c5 c+ c# d- db bb3 C#5 c++ r g9 → 60 72 61 61 61 61 58 73 62 -1 127
    1 # 2 ⏎3 \ 4 ⏎5 (* 6 (* 7 *) ⏎ *) "# \\" → 1 3 5 "# \\"
    "Eb3" pitch [c r [e g]] 2 transpose c 12 down → 51 [62 -1 [66 69]] 48
    d pentatonic scale → [62 64 66 69 71]`));

test('stack, number and list words', () =>
  leaves(`
    1 2 3 rollup → 3 1 2
    1 2 3 rolldown → 2 3 1
    1 2 3 rotate → 3 2 1
    1 2 dupd over popd 2 pick → 1 1 1 1
    1 2 stack → 1 2 [2 1]
    9 [1 2] unstack → 2 1
    7 2 / -7 2 / 7 2.0 / -7 2 rem 7 2 div → 3 -3 3.5 -1 3 1
    2 3 pow 9 sqrt 2.5 floor 3 neg abs 0 neg 1 2 max → 8.0 3.0 2 3 0 2
    'a succ 'a ord 98 chr "1.5" strtod → 'b 97 'b 1.5
    1 2 < 2 2.0 = "b" "a" <= [1 [p]] [1 [p]] equal [1] [2] != → true true false true true
    true false or true false and 0 not {1 2} {2 3} xor → true false true {1 3}
    [] null [1 2] small 1 small 1.0 integer "" string 0 1 2 choice → true false true false true 2
    [1 2 3] uncons "ab" unswons → 1 [2 3] "b" 'a
    1 [2] cons "b" 'a swons 3 {1} cons → [1 2] "ab" {1 3}
    [1] [2] concat "a" "b" swoncat 0 [1] [2] enconcat → [1 2] "ba" [1 0 2]
    [5 6 7] 1 at 2 "abc" of [5 6 7] 2 take [5 6 7] 2 drop [5] 9 drop → 6 'c [5 6] [7] []
    [3 1 2] sort "abc" reverse 2 [1 2] in {1} 2 has → [1 2 3] "cba" true false
    2 4 range [1 2] 2 repeat [[1] [2 3]] flatten [1 2] [3] zip → [2 3 4] [1 2 1 2] [1 2 3] [[1 3]]
    sq == dup * . [sq] first dup name swap body 3 "sq" intern unitlist i → "sq" [dup *] 9`));

test('combinators', () =>
  leaves(`
    1 2 [10 +] dip [pop 5] x → 11 2 5
    2 3 [+] nullary → 2 3 5
    2 3 [+] unary → 2 5
    1 2 3 [+ +] binary → 1 6
    10 1 2 [+] app2 → 10 11 12
    10 1 2 [-] app12 → 9 8
    5 [succ] [pred] cleave → 6 4
    1 [2] [[+] [-]] construct → 1 3 -1
    0 [1 2 3] [+] infra → 0 [3 3]
    10 [1 2] [+] map "ab" [succ] map → 10 [11 12] "bc"
    [1 2 3 4] [even] filter {1 2 3} [2 <] split → [2 4] {1} {2 3}
    [1 2 3] 10 [-] fold [1 2] [] step [1 [[2] 3]] [] treestep → 4 1 2 1 2 3
    [1 2] [1 >] some [1 2] [1 >] all [] [] all → true false true
    1 3 [2 *] times [succ] 2 times [100 <] [2 *] while → 160
    5 [3 >] [1] [2] ifte false [3] [4] branch 'a [6] [7] ifchar → 5 1 4 'a 6
    [1 2 3] [[[[1 =] "x"] [[2 =] "y"] ["z"]] cond] map → ["x" "y" "z"]
    2 [[1 "x"] [2 "y"] ["z"]] case 3 [[1 "x"] ["z"]] case → "y" 3 "z"
    5 [null] [succ] [dup pred] [*] linrec → 120
    5 [1] [*] primrec [1 2] [[]] [cons] primrec → 120 [1 2]
    5 [null] [succ] [dup pred] [i *] genrec → 120
    10 [small] [] [pred dup pred] [+] binrec → 55
    [3 1 4 2] [small] [] [uncons [>] split] [enconcat] binrec → [1 2 3 4]
    [1 2 3] [rest null] [first] [rest] tailrec → 3
    4 [[[null] [succ]] [[dup pred] [*]]] condlinrec → 24
    [1] 2 3 each [10 *] → [1] 20 30`));

test('every form of definition', () =>
  leaves(`
    DEFINE a == b 1 + ; b == 2 . a b a4 → 3 2 69
    LIBRA one == 1; ⏎two == 2; END def three == 3. CONST four == 4 . one two three four → 1 2 3 4
    sq == dup * ⏎3 sq → 9
    sq == dup ⏎  * ⏎3 sq → 9
    sq == ⏎dup ⏎* . 3 sq → 9
    n == 1; n n == 2 . n → 1 2
    1 DEFINE n == 2 → 1
    f == [null] [succ] [dup pred f *] ifte . 5 f → 120
    dup == 7 . each == 8 . 1 dup each → 1 7 8
    constructor == 1 . __proto__ == 2 . constructor __proto__ → 1 2`));

test('lines follow on, side-by-side phrases layer, and nested ones follow on', () =>
  plays(`
    [c d] play e play ⏎f play → 60@0 62@1 64@0 65@2
    c play e chord then g play a play → 60@0 64@0 67@1 69@1
    3 [c play] times → 60@0 60@1 60@2
    [[c e] [d f]] [chord] step → 60@0 64@0 62@1 65@1
    c play 2 [d play] times e play f play → 60@0 62@1 62@2 64@3 65@3
    c play [d] [2 +] map play → 60@0 64@0
    one == c play . one one → 60@0 60@1
    [c ⏎ d] play e play → 60@0 62@1 64@0
    c play (* ⏎ *) d play → 60@0 62@1
    [c r [e g]] play → 60@0 64@2 67@2
    c whole d half [e f] 8th g 16th a quarter → 60@0 62@4 64@6 65@6.5 67@7 69@7.25
    0.5 beats [c d] play → 60@0 62@0.5
    c play [[d play e play] [f play]] together g play → 60@0 62@1 64@2 65@1 67@3
    60 tempo c 90 2000 midi-note 1000 midi-sleep [d f] 90 500 midi-chord → 60@0 62@3 65@3`));

test('an evaluation lasts to the end of its last beat, and has no parts', async () => {
  const phrase = await run('[c r r] play d play');
  assert.equal(ofType(phrase, 'end'), [{ type: 'end', at: 3 }]);
  assert.ok(phrase.events.every(({ part }) => part === undefined));
  assert.is(ofType(await run('c play\n90 tempo d play'), 'tempo')[0].at, 1);
});

test('the stack, definitions and manner last from one evaluation to the next', async () => {
  const joy = new JoyInterpreter();
  await evaluate(joy, '[1 4 9] riff == [c d] . 50 quant ff 10 channel 2 beats');
  const [note] = (await evaluate(joy, 'riff [e] each play')).played;
  assert.equal(note, { type: 'note', pitch: 60, at: 0, duration: 1, velocity: 112, channel: 9 });
  assert.is(stackOf(joy), '[1 4 9]');
  assert.is(timed(await evaluate(joy, 'each chord')), '1@0 4@0 9@0');
  for (const word of ['riff', 'linrec', 'DEFINE']) assert.ok([...joy.words()].includes(word));
});

test('channels, sequences and messages', async () => {
  const { played } = await run(
    'SEQ duo 1: [c d] e; 3: c3 half . duo [g] 5 chan [a play] 6 chan b play',
  );
  assert.is(
    played.map(({ pitch, at, channel }) => `${pitch}@${at}/${channel}`).join(' '),
    '60@0/0 62@1/0 64@2/0 48@0/2 67@3/4 69@4/5 71@5/0',
  );
  const phrase = await run(
    '2 channel 40 midi-program c 99 midi-note-on 250 midi-sleep 74 10 midi-cc c midi-note-off',
  );
  assert.equal(
    ofType(phrase, 'message').map(({ at, bytes }) => [at, ...bytes]),
    [
      [0, 0xc1, 40],
      [0, 0x91, 60, 99],
      [0.5, 0xb1, 74, 10],
      [0.5, 0x81, 60, 0],
    ],
  );
});

test('requests to the outputs', async () => {
  const { requests, pitches } = await run(
    ':virtual Out :virtual "My port" :virtual c play midi-virtual 1 midi-open midi-list midi-panic',
  );
  assert.equal(
    requests.map(({ command, argument = '' }) => `${command} ${argument}`.trim()),
    ['virtual Out', 'virtual My port', 'virtual', 'virtual', 'midi 1', 'list', 'panic'],
  );
  assert.equal(pitches, [60]);
  assert.is((await refusal(':virtual', undefined, { remote: true })).code, 'unsupported');
});

test('chance follows the seed', async () => {
  const code = '40 [1 3 between play] times';
  const [a, again, other] = await Promise.all(['a', 'a', 'b'].map((seed) => run(code, { seed })));
  assert.equal(a.pitches, again.pitches);
  assert.not.equal(a.pitches, other.pitches);
  assert.equal(new Set(a.pitches), new Set([1, 2, 3]));
  await leaves(`
    1 20 range dup shuffle dup2 = rollup sort = → false true
    [1] 100 maybe [2] 0 maybe [[3]] one-of [4] choose → 1 3 4
    rand integer random 1 < → true true`);
});

test('only printing is not a change', async () => {
  const joy = new JoyInterpreter();
  assert.is((await evaluate(joy, '.')).output, '[]\n');
  assert.is((await evaluate(joy, '60 [c "x"] .')).output, '[60 [60 "x"]]\n');
  assert.is((await run('1 put "a" putchars \'b putch newline')).output, '1\nab\n');
  for (const code of ['.', '1 2 + put', 'param-list', 'midi-list', '\\ nothing'])
    assert.is((await evaluate(joy, code)).isChange, false, code);
  for (const code of ['1 .', 'n == 1', 'r play', '9 vol', '90 tempo', '30 "cutoff" param!'])
    assert.is((await evaluate(joy, code, withCutoff)).isChange, true, code);
});

test('a failure changes nothing', async () => {
  const joy = new JoyInterpreter();
  await evaluate(joy, '1 2 n == 3');
  await refusal('pop n == 4 . c == 5 . 10 vol 2 beats [oops] 3 chan', joy);
  const { played } = await evaluate(joy, 'n c play');
  assert.is(stackOf(joy), '1 2 3');
  assert.equal(played, (await run('c play')).played);
});

test('an error shows its place, or that of its caller in this text', async () => {
  const joy = new JoyInterpreter();
  assert.is(
    (await refusal('c play\n2 [1 "x" +] times')).message,
    'line 2, column 10 of the input: "+" needs a number, not "x"\n  2 [1 "x" +] times\n           ^',
  );
  await evaluate(joy, 'after == i +');
  const { message } = await refusal('[[1 id] after] i', joy);
  assert.match(message, 'column 9 of the input: in "after", "+" needs a number, but the stack');
});

test('nothing wrong is passed over', () =>
  refuses(`
    60 set-note → "set-note" is not defined
    toString → "toString" is not defined
    [c h e] play → "play" needs a pitch from 0 to 127 or a rest, not the word h
    [c 128] chord → not 128
    play → "play" needs a note or a list of notes, but the stack has run out
    a9 → the note "a9" is outside
    g9 major → "major" gives the pitch 131
    0 -1 transpose → "transpose" gives the pitch -1
    "H4" pitch → needs a note name
    101 vol → "vol" needs a percentage from 0 to 100, not 101
    0 channel → a channel from 1 to 16
    0 tempo → a tempo from 1 to 10000
    0 beats → a length above 0
    60 128 1 midi-note → a velocity from 0 to 127
    1 swap → "swap" needs 2 values, but the stack has 1
    1 0 / → cannot divide by zero
    [] first → "first" needs at least 1 item, not []
    [1] "a" concat → two lists, two strings or two sets
    1 "a" < → two numbers or two strings
    [1] [pop] map → "map" needs its quotation to leave a value
    [] cond → needs clauses
    [c] each → "each" needs a word or a quotation after it
    [1 → this [ has no closing ]
    1 ] → unexpected "]"
    (c) → unexpected "("
    {64} → a set holds integers from 0 to 63
    DEFINE n == 1 ⏎c play → this definition has no closing .
    DEFINE n == 1 m == 2 . → a ; or . must end the definition
    DEFINE n 1 . → == must follow "n"
    3 == 4 → "3" cannot be the name
    SEQ s 17: c . → a part starts with its channel`));

test('an entry is complete unless something is open', () => {
  const open = [
    '[c',
    '{1',
    '"a',
    '(* a',
    'DEFINE',
    'def n == 1',
    'LIBRA n == 1;\n',
    'n ==',
    'SEQ s',
  ];
  const closed = [
    '',
    'c play',
    '"["',
    "'[",
    '\\ [',
    'DEFINE n == 1\n.',
    'n == 1',
    ']',
    'n ==\n1 .',
  ];
  for (const code of open) assert.is(language.isComplete(code), false, code);
  for (const code of closed) assert.is(language.isComplete(code), true, code);
});

test('recursion is deep, and tail calls take no room', () =>
  leaves(`
    sum == [null] [] [dup pred sum +] ifte . 30000 sum → 450015000
    count == pred dup [count] [] branch . 500001 count → 0
    1 30000 range dup [] map = → true`));

test('limits', async () => {
  await refuses(
    `
    loop == loop 1 . loop → 500000 calls inside each other
    1000001 [] [] primrec → 1000000 values on the stack
    [1] 30 [dup cons] times → 1000000 items in one value
    "x" 30 [dup concat] times → 1000000 items in one value
    "x" 999 repeat intern unitlist 2000 repeat → 1000000 items in one value
    1 maxint range → 1000000 items in one value
    [] 500 [unitlist] times → 500 lists inside each other
    ${'['.repeat(501)} → 500 lists inside each other
    ${'each '.repeat(502)} → 500 lists inside each other
    maxint succ → "succ" gives an integer beyond
    9007199254740992 → too large
    -1 sqrt → no finite result
    100000 beats [r r] play → 100000 beats
    "x" 19 [dup concat] times 1000 [dup] times . → characters of output`,
    'out_of_range',
  );
  const many = Array.from({ length: 100_001 }, (_, index) => `w${index} == ;`).join('');
  assert.match((await refusal(many)).message, '100000 definitions');
  await leaves(`[] 499 [unitlist] times dup put size → 1`);
});

test('the manual names every word, and its examples run', async () => {
  const manual = readFileSync(new URL('../../docs/joy.md', import.meta.url), 'utf8');
  const named = new Set(manual.split(/[\s`]+/));
  assert.equal(
    [...BUILT_IN.keys()].filter((word) => !named.has(word)),
    [],
  );
  const examples = [...manual.matchAll(/```joy\n(.*?)```/gs)];
  assert.ok(examples.length > 0);
  for (const [, code] of examples) assert.ok((await run(code)).notes.length > 0, code);
});

test.run();
