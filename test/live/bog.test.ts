import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import '#src/live/languages/bog/language.js';
import { languageOfPath } from '#src/live/registry.js';
import { PhraseStage } from '#src/live/stage.js';
import { SourceError } from '#src/score/source.js';
import { fails } from '../support/fails.js';
import { scratch } from '../support/scratch.js';
import { evaluate } from '../support/stage.js';

const language = languageOfPath('song.bog');
const [KICK, SNARE, CLAP, HAT] = [36, 38, 39, 42];

async function bog(...entries) {
  const interpreter = await language.create();
  for (const entry of entries) await evaluate(interpreter, entry);
  return interpreter;
}

function eventsAt(interpreter, beat, setting = {}) {
  const stage = new PhraseStage(setting);
  interpreter.loop(beat, stage);
  return stage.phrase.events;
}

/** The notes of the first beats, with `at` from the start of the session. */
function play(interpreter, beats = 4, setting = {}) {
  return Array.from({ length: beats }, (_, beat) =>
    eventsAt(interpreter, beat, setting)
      .filter(({ type }) => type === 'note')
      .map((note) => ({ ...note, at: beat + note.at })),
  ).flat();
}

const rounded = (value) => Number(value.toFixed(6));
const timesOf = (notes, key) =>
  notes.filter(({ pitch }) => pitch === key).map(({ at }) => rounded(at));
const steps = (count, step) => Array.from({ length: count }, (_, index) => rounded(index * step));
const times = async (body, beats = 4, helpers = '') =>
  timesOf(play(await bog(`${helpers} event(hat, _, 1, T) :- ${body}.`), beats), HAT);
const pitches = async (body, beats = 4) =>
  play(await bog(`event(sine, P, 1, T) :- ${body}.`), beats).map(({ pitch }) => pitch);
const printed = async (interpreter, code) => (await evaluate(interpreter, code)).output;
const ask = async (goal, program = '') =>
  (await printed(await bog(program), `?- ${goal}.`)).trimEnd();

async function refusedAt(code, kind, pattern, place?) {
  const error = await bog(code).then(
    () => assert.unreachable(`accepted: ${code}`),
    (thrown) => thrown,
  );
  assert.instance(error, SourceError, error.stack);
  assert.is(error.code, kind, error.message);
  assert.match(error.message, pattern, error.message);
  if (place) assert.equal([error.line, error.column], place);
  return error;
}

test("psnd's sessions with slots", async () => {
  const live = await bog();
  const kick = 'event(kick, 36, 0.9, T) :- every(T, 1.0).';
  const hat = 'event(hat, 42, 0.5, T) :- every(T, 0.25).';
  const counts = () => [KICK, SNARE, HAT].map((key) => timesOf(play(live), key).length);
  assert.not(live.isLooping);
  assert.is(await printed(live, `:def kick ${kick}`), "Slot 'kick' defined (new)\n");
  await evaluate(live, `:def hat ${hat}`);
  assert.is(await printed(live, ':slots % List all'), `Slots:\nkick: ${kick}\nhat: ${hat}\n`);
  await evaluate(live, ':def snare event(snare, 38, 0.8, T) :- every(T, 2.0).');
  assert.equal(counts(), [4, 2, 16]);
  assert.equal(timesOf(play(live), SNARE), [0, 2]);
  await evaluate(live, ':mute hat % Mute hi-hat');
  assert.equal(counts(), [4, 2, 0]);
  assert.match(await printed(live, ':ls'), `hat: ${hat} [muted]\n`);
  await evaluate(live, ':solo kick % Solo kick drum');
  assert.equal(counts(), [4, 0, 0]);
  await evaluate(live, ':unmute hat');
  assert.equal(counts(), [4, 0, 16]);
  await evaluate(live, ':unsolo');
  assert.equal(counts(), [4, 2, 16]);
  const again = await printed(live, ':def kick event(kick, _, 1, T) :- beat(T, 1) % no stop');
  assert.is(again, "Slot 'kick' defined (replaced)\n");
  await evaluate(live, ':undef snare % Remove snare pattern');
  assert.equal(counts(), [1, 0, 16]);
  assert.ok(live.isLooping);
  await evaluate(live, ':clear % Remove all patterns');
  assert.not(live.isLooping);
  assert.is(await printed(live, ':ls'), 'No slots defined\n');
});

test("psnd's four-on-the-floor, as a file and line by line", async () => {
  const lines = [
    '% Basic four-on-the-floor',
    'event(kick, 36, 0.9, T) :- every(T, 1.0).',
    'event(snare, 38, 0.8, T) :- beat(T, 2), beat(T, 4).',
    'event(hat, 42, 0.5, T) :- every(T, 0.5).',
  ];
  const notes = play(await bog(...lines), 8);
  assert.equal(play(await bog(lines.join('\r\n')), 8), notes);
  assert.equal(timesOf(notes, KICK), steps(8, 1));
  assert.equal(timesOf(notes, SNARE), [1, 3, 5, 7]);
  assert.equal(timesOf(notes, HAT), steps(16, 0.5));
  const kinds = new Set(notes.map((note) => `${note.channel} ${note.pitch} ${note.velocity}`));
  assert.equal([...kinds], ['9 36 114', '9 42 64', '9 38 102']);
});

test("psnd's breakbeat and random variation", async () => {
  const breakbeat = await bog(
    'event(kick, 36, 0.9, T) :- euc(T, 5, 16, 4, 0).',
    'event(snare, 38, 0.85, T) :- euc(T, 3, 8, 4, 2).',
  );
  assert.equal(timesOf(play(breakbeat), KICK), [0, 1, 1.75, 2.5, 3.25]);
  assert.equal(timesOf(play(breakbeat), SNARE), [0.5, 2, 3]);
  const varied = await bog(
    'event(kick, 36, Vel, T) :- every(T, 1.0), choose(Vel, [0.7, 0.8, 0.9, 1.0]).',
    'event(hat, 42, 0.5, T) :- every(T, 0.25), chance(0.7, true).',
  );
  const notes = play(varied, 100);
  assert.equal(timesOf(notes, KICK), steps(100, 1));
  const levels = notes.filter(({ pitch }) => pitch === KICK).map(({ velocity }) => velocity);
  assert.equal(
    [...new Set(levels)].sort((a, b) => a - b),
    [89, 102, 114, 127],
  );
  assert.ok(Math.abs(timesOf(notes, HAT).length / 400 - 0.7) < 0.07);
});

test('the example in docs/bog.md', async () => {
  const [, code] = /```prolog\n([^]*?)```/.exec(readFileSync('docs/bog.md', 'utf8'));
  const live = await bog(code, ':solo bass');
  const notes = play(live, 8).map(({ pitch, at }) => `${pitch}@${at}`);
  assert.equal(notes, ['36@0', '36@1.5', '43@3', '46@4', '36@5.5', '36@7']);
});

test('bare clauses are numbered slots, and are never doubled', async () => {
  const live = await bog('event(kick,_,1,T) :- every(T,1.0).', 'a(1). a(2).');
  const again = await printed(live, 'event(kick, _, 1, Time) :-\n  every(Time, 1).');
  assert.is(again, "Slot '1' defined (replaced)\n");
  assert.is(await printed(live, ':undef 1\n:ls'), "Slot '1' removed\nSlots:\n2: a(1).\n3: a(2).\n");
  assert.not(live.isLooping);
});

test('a :def takes its indented lines and no others', async () => {
  const live = await bog(`:def a p(1). p('x. %'). % two
    p(3)
:def b q(X) :-
p(X), /* first */
X = 1
r(0'.).
:def c
  s(1).

  s(2).
t.`);
  const listed =
    "a: p(1). p('x. %'). p(3).\nb: q(X) :- p(X), X = 1.\n1: r(0'.).\nc: s(1). s(2).\n2: t.";
  assert.is(await printed(live, ':ls'), `Slots:\n${listed}\n`);
});

test('isComplete', () => {
  const whole = ['', '% a(', 'a.', 'a. % b', ':ls', ':def', ':def a b :- c(1)', '?- a', "a('b)."];
  const partial = [
    'a',
    'a :-',
    'a(1.5',
    'a. b',
    ':def a',
    ':def a b :- c,',
    ':def a b(',
    '?- a,',
    '/* a.',
  ];
  for (const code of whole) assert.ok(language.isComplete(code), code);
  for (const code of partial) assert.not(language.isComplete(code), code);
});

test('questions change nothing, and every declared command is known', async () => {
  const live = await bog(':def a a(1). a(2).');
  for (const code of [':slots', ':ls', '?- a(X).', '% nothing'])
    assert.not((await evaluate(live, code)).isChange, code);
  for (const code of [':mute a', '?- a(X).\nb.']) assert.ok((await evaluate(live, code)).isChange);
  assert.equal((await evaluate(live, ':tempo 140')).events, [{ type: 'tempo', bpm: 140, at: 0 }]);
  for (const usage of Object.keys(language.commands))
    await bog(
      ':def a a.',
      `:${usage
        .replace('NAME', 'a')
        .replace('RULE', 'b')
        .replace(/BPM|AMOUNT/, '1')}`,
    );
  const words = new Set((await bog(':def groove riff(1).')).words());
  for (const word of ['event', 'euc', 'kick', 'dorian', 'member', 'groove', 'riff'])
    assert.ok(words.has(word), word);
  assert.not(words.has('consult'));
});

test('timing predicates give exact times', async () => {
  for (const third of ['1/3', '0.333', '0.3333'])
    assert.equal(await times(`every(T, ${third})`), steps(12, 1 / 3));
  const late = eventsAt(await bog('event(hat, _, 1, T) :- every(T, 0.333).'), 999_999);
  assert.equal(
    late.map(({ at }) => at),
    [0, 1 / 3, 2 / 3],
  );
  assert.equal(await times('every(T, 0.2)'), steps(20, 0.2));
  assert.equal(await times('every(T, 0.37)', 37), steps(100, 0.37));
  assert.equal(await times('every(T, 3)', 8), [0, 3, 6]);
  assert.equal(await times('beat(T, 1)', 8), [0, 4]);
  assert.equal(await times('beat(T, [4.5, 2])'), [1, 3.5]);
  assert.equal(await times('phase(T, 4, 3)', 2), [0.75, 1.75]);
  assert.equal(await times('every(T, 0.5), every(T, 0.75)'), [0, 1.5, 3]);
  assert.is(await ask('every(T, 1.5)'), 'T = 0\nT = 1.5\nT = 3');
  assert.is(await ask('every(0.667, 1/3), \\+ every(0.6, 1/3)'), 'true.');
});

test('cuts, negation and conditions act on one time', async () => {
  assert.equal(await times('every(T, 0.5), !'), steps(8, 0.5));
  assert.equal(await times('\\+ beat(T, 1), every(T, 2/3)', 2), [0.666667, 1.333333]);
  assert.equal(await times('every(T, 1), \\+ (beat(T, 2), beat(T, 4))'), [0, 2]);
  assert.equal(await times('once((beat(T, 2), beat(T, 4)))'), [1, 3]);
  assert.equal(await times('T \\= 1, every(T, 1)'), [0, 2, 3]);
  assert.equal(await pitches('(beat(T, 2) -> P = 60 ; every(T, 1), P = 50)'), [50, 60, 50, 50]);
  assert.equal(await times('back(T)', 4, 'back(T) :- beat(T, 2), beat(T, 4).'), [1, 3]);
});

test('rules that compute on the time', async () => {
  assert.equal(await times('true', 1), steps(4, 0.25));
  assert.equal(await times('T mod 2 =:= 0.75'), [0.75, 2.75]);
  assert.equal(
    await times('T > 3, three(T)', 4, 'three(T) :- every(T, 1/3).'),
    [3.333333, 3.666667],
  );
  assert.equal(await times('within(T, 1, 2), every(T, 0.5)'), [1, 1.5, 2]);
  assert.equal(await times('chance(1, every(T, 0.2))', 1), steps(5, 0.2));
  assert.equal(await times('member(T, [0.1, 2.0])'), [0.1, 2]);
  assert.equal(await times('every(S, 4), T is S + 1.6', 8), [1.6, 5.6]);
  assert.equal(await times('beat(S, 1), T is S - 0.1', 8), [3.9, 7.9]);
  const live = await bog(`event(kick, _, 1, T + 1/3) :- every(T, 2). event(snare, _, 1, 2.5).
    event(clap, _, V / 2, T) :- event(snare, _, V, T).`);
  assert.equal(
    [KICK, SNARE, CLAP].map((key) => timesOf(play(live, 8), key)),
    [[0.333333, 2.333333, 4.333333, 6.333333], [2.5], [2.5]],
  );
});

function bjorklund(hits, count) {
  let [front, back] = [Array(hits).fill('x'), Array(count - hits).fill('.')];
  while (front.length > 0 && back.length > 1) {
    const pairs = Math.min(front.length, back.length);
    const rest = [...front.slice(pairs), ...back.slice(pairs)];
    [front, back] = [front.slice(0, pairs).map((group, index) => group + back[index]), rest];
  }
  return [...front, ...back].join('');
}

test("euc is a rotation of Bjorklund's pattern, and R turns it", async () => {
  const drawn = async (hits, count, turn) => {
    const found = await times(`euc(T, ${hits}, ${count}, 1, ${turn})`, 1);
    assert.is(found.length, hits);
    return steps(count, 1 / count)
      .map((time) => (found.includes(time) ? 'x' : '.'))
      .join('');
  };
  assert.is(bjorklund(5, 13), 'x..x.x..x.x..');
  for (let count = 1; count <= 16; count++)
    for (let hits = 0; hits <= count; hits++)
      assert.match(bjorklund(hits, count).repeat(2), await drawn(hits, count, 0));
  assert.equal(
    [await drawn(3, 8, 0), await drawn(3, 8, 1), await drawn(3, 8, -1)],
    ['x..x..x.', '..x..x.x', '.x..x..x'],
  );
});

test('pitch and list helpers', async () => {
  assert.equal(await pitches('euc(T, 3, 8, 2, 1), cycle([1, 2, 3, 4], P)'), [1, 2, 3, 4, 1, 2]);
  assert.equal(await pitches('beat(T, 4), beat(T, 1), cycle([1, 2, 3], P)', 8), [1, 2, 3, 1]);
  assert.equal(await pitches('cycle([1, 2, 3], P)', 1), [1, 2, 3, 1]);
  assert.equal(await pitches('beat(T, 1), chord(60, min7, -1, P)'), [48, 51, 55, 58]);
  assert.equal(
    await pitches('beat(T, 1), range(0, 8, 1, D), scale(62, dorian, D, 0, P)'),
    [60, 62, 64, 65, 67, 69, 71, 72, 74],
  );
  assert.equal(await pitches('beat(T, 1), choose([1, 2], Q), transpose(Q, 12, P)'), [13, 14]);
  for (const body of ['randint(3, 6, P)', 'rand(3, 6, X), P is floor(X)', 'pick([3, 4, 5], P)'])
    assert.equal(
      [...new Set(await pitches(body, 8))].sort((a, b) => a - b),
      [3, 4, 5],
    );
  assert.is(
    await ask('rotate([a, b, c], 1, L), findall(_X, range(1, 0, 0.5, _X), M)'),
    'L = [b,c,a], M = [1,0.5,0]',
  );
  assert.is(
    await ask('distinct([a, b]), cooldown(3, 1, 2), eq(a, a), lt(1, 2), gte(2, 2)'),
    'true.',
  );
  for (const goal of [
    'distinct([a, a])',
    'cooldown(2, 1, 2)',
    'gt(1, 1)',
    'lte(2, 1)',
    'prob(0)',
    'pick([], _)',
  ])
    assert.is(await ask(goal), 'false.', goal);
});

test('Prolog', async () => {
  const program = `max(A, B, A) :- A >= B, !. max(_, B, B).
    fact(0, 1) :- !. fact(N, F) :- M is N - 1, fact(M, G), F is N * G.
    first(X) :- (member(X, [1, 2]), ! ; X = 3). first(4).
    constructor(__proto__). last(mine, mine).`;
  const answers = {
    'member(A, [1, 5]), max(A, 3, M)': 'A = 1, M = 3\nA = 5, M = 5',
    'fact(10, F)': 'F = 3628800',
    'first(X)': 'X = 1',
    'member(X, [1, 2]), call(!)': 'X = 1\nX = 2',
    'member(X, [1, 2]), (member(Y, [a, b]) -> true ; fail)': 'X = 1, Y = a\nX = 2, Y = a',
    'forall(member(_X, [1, 2]), _X > 1)': 'false.',
    'f(X, Y, Z) = f(Y, Z, 1)': 'X = 1, Y = 1, Z = 1',
    'f(X, Y) = f(g(Y), g(X))': 'false.',
    '1 = 1.0, 2 is 4 / 2, 0.1 + 0.2 =:= 0.3': 'true.',
    'maplist(add(1), [1, 2], L), sum_list(L, S), nth1(2, L, X)': 'L = [2,3], S = 5, X = 3',
    'constructor(a), X = toString(valueOf)': 'X = toString(valueOf)',
    'last(X, Y)': 'X = mine, Y = mine',
  };
  for (const [goal, answer] of Object.entries(answers)) assert.is(await ask(goal, program), answer);
});

test('voices, programs and durations', async () => {
  const live =
    await bog(`event(V, 60.2, 2, T) :- beat(T, 1), member(V, [clap, noise, sine, square]).
    event(triangle, 40, 0.5, T) :- every(T, 8). event(triangle, 40, 0.25, 0). event(kick, _, 0, 0).`);
  const shown = eventsAt(live, 0).map(
    (each) => each.bytes ?? [each.channel, each.pitch, each.velocity, each.duration],
  );
  assert.equal(shown, [
    [0xcc, 79],
    [0xcd, 80],
    [0xce, 82],
    [9, 39, 127, 0.225],
    [9, 46, 127, 0.225],
    [12, 60, 127, 0.9],
    [13, 60, 127, 0.9],
    [14, 40, 64, 3.6],
  ]);
  assert.equal(eventsAt(live, 1), []);
});

test('swing delays within the beat, and notes still end before the next', async () => {
  const notes = play(await bog('event(sine, 60, 1, T) :- every(T, 0.25).', ':swing 1'), 2);
  assert.equal(timesOf(notes, 60), [0, 0.375, 0.75, 0.875, 1, 1.375, 1.75, 1.875]);
  notes
    .slice(1)
    .forEach(({ at }, index) => assert.ok(notes[index].at + notes[index].duration < at));
});

test('param reads the stage', async () => {
  const live = await bog('event(hat, _, 1, T) :- param(rate, N), every(T, N).');
  const parameters = () => [{ name: 'rate', value: 0.4 }];
  assert.equal(timesOf(play(live, 2, { parameters }), HAT), steps(5, 0.4));
  await fails(() => play(live), 'not_found', /slot '1': there is no parameter "rate"/);
});

test('choices follow from the seed, the slot and the time alone', async () => {
  const rule = (voice) => `event(${voice}, _, 1, T) :- every(T, 0.25), prob(0.5).`;
  const live = await bog(`:def a ${rule('kick')}`, `:def b ${rule('hat')}`, rule('clap'));
  const heard = (key, setting = {}) => timesOf(play(live, 8, setting), key);
  const [hats, claps, fifth] = [heard(HAT), heard(CLAP), eventsAt(live, 5)];
  assert.not.equal(heard(KICK), hats);
  assert.not.equal(heard(HAT, { seed: 'other' }), hats);
  assert.equal(eventsAt(live, 5), fifth);
  for (const change of [':mute a', `:def a ${rule('snare')} ${rule('kick')}`, ':undef a']) {
    await evaluate(live, change);
    assert.equal([heard(HAT), heard(CLAP)], [hats, claps]);
  }
  assert.equal(timesOf(play(await bog('other.', rule('clap')), 8), CLAP), claps);
});

test('errors have a place', async () => {
  const error = await refusedAt(
    'a.\nb :- % why\n  c(1 2).',
    'invalid_argument',
    /"," or "\)" expected/,
    [3, 7],
  );
  assert.ok(error.message.endsWith('\n    c(1 2).\n        ^'));
  for (const [code, pattern, place] of [
    [':def a b :- c d', /operator expected/, [1, 15]],
    ['a :- b\n:ls', /needs a full stop/, [1, 7]],
    ["a('b).", /quote is not closed/, [1, 3]],
    ['a. /* b', /comment is not closed/, [1, 4]],
    ['a. .', /no clause before it/, [1, 4]],
    ['X.', /must start with a name/, [1, 1]],
    ['a. every(_, _).', /every\/2 is built in/, [1, 4]],
    ['event(kick, 1, T).', /four arguments/, [1, 1]],
    [':def a', /usage is :def NAME RULE/, [1, 1]],
    [':def a(1) b', /slot's name/, [1, 6]],
    [':mute', /usage is :mute NAME/, [1, 1]],
    [':swing 2', /from 0 to 1/, [1, 8]],
    [':tempo fast', /tempo must be a number/, [1, 8]],
    ['?- X is 1 / 0.', /no finite value/, [1, 1]],
    ['?- between(1, a, X).', /between\/3 gave type_error/, [1, 1]],
    [`a :- ${'- =('.repeat(40)}1 2.`, /too many operators/],
  ])
    await refusedAt(code, 'invalid_argument', pattern, place);
  await refusedAt('event(cow, 1, 1, 0).', 'not_found', /no voice "cow"; use kick, snare/);
  await refusedAt(':solo constructor', 'not_found', /no slot "constructor"/, [1, 7]);
  await refusedAt(':constructor', 'not_found', /no command/);
});

test('a rule that cannot play names its slot', async () => {
  const slot = (body) => bog(`:def x event(V, P, 1, T) :- ${body}`);
  await fails(
    slot('T > 99, every(T)'),
    'not_found',
    /slot 'x': .* every\/1, but there is every\/2/,
  );
  for (const [body, code, cause] of [
    ['V = cow', 'not_found', 'no voice "cow"'],
    ['V = sine', 'invalid_argument', 'a variable has no value'],
    ['V = sine, P = 128', 'invalid_argument', 'pitch must be from 0 to 127'],
    ['V = sine, P = high', 'type_mismatch', '"high" is not a number'],
    ['every(T, 0)', 'invalid_argument', 'step of every/2'],
    ['beat(T, 5)', 'invalid_argument', 'below 5'],
    ['euc(T, 9, 8, 4, 0)', 'invalid_argument', 'hits of euc/5'],
    ['scale(60, odd, 1, 0, P)', 'not_found', 'no scale "odd"'],
  ]) {
    const live = await slot(body);
    await fails(() => play(live), code, new RegExp(`^slot 'x': .*${cause}`));
  }
});

test('a refused evaluation changes nothing', async () => {
  const live = await bog(
    ':def h half(0.5).',
    ':def a event(hat, _, 1, T) :- half(N), every(T, N).',
  );
  const state = async () => [await printed(live, ':ls'), play(live)];
  const before = await state();
  for (const code of [':swing 1\n:mute a\nb.\nc(.', ':solo none', ':undef h', ':clear\n:what'])
    await evaluate(live, code).then(
      () => assert.unreachable(code),
      (error) => assert.is(error.name, 'GroovelogError'),
    );
  assert.ok(live.isAtomic);
  assert.equal(await state(), before);
  assert.is(await printed(live, 'b.'), "Slot '1' defined (new)\n");
});

test('no goal reaches a file, the process or the clock', async () => {
  const [secret, made] = [scratch('secret.pl'), scratch('made.txt')];
  writeFileSync(secret, 'secret(1).');
  assert.ok(language.isSandboxed);
  for (const goal of [
    `consult('${secret}')`,
    `['${secret}']`,
    `use_module('${secret}')`,
    `open('${secret}', read, _)`,
    `open('${made}', write, _)`,
    `system:open('${made}', write, _)`,
    `tell('${made}')`,
    `shell('touch ${made}')`,
    ...'halt read(_) write(a) get_time(_) random(_) assertz(a) current_prolog_flag(argv,_) atom_concat(a,b,_)'.split(
      ' ',
    ),
  ]) {
    for (const form of [
      goal,
      `(${goal}) =.. L, G =.. L, G`,
      `findall(_, ${goal}, _)`,
      `maplist(call, [${goal}])`,
    ])
      await refusedAt(`?- ${form}.`, 'not_found', /there is no predicate/);
    await refusedAt(`:- ${goal}.`, 'unsupported', /no directives/);
    const live = await bog(`event(kick, _, 1, T) :- G = (${goal}), call(G).`);
    await fails(() => play(live), 'not_found', /there is no predicate/);
  }
  await refusedAt(secret, 'invalid_argument', /syntax error/);
  await refusedAt("?- '\\x24\\cut'(0), true.", 'invalid_argument', /reserved|not closed/);
  await refusedAt("?- '$answer'(1).", 'invalid_argument', /reserved/);
  await refusedAt('system:a.', 'invalid_argument', /built in/);
  assert.is(await ask('a(X)', 'term_expansion(_, a(2)). goal_expansion(_, halt). a(1).'), 'X = 1');
  assert.not(existsSync(made));
});

test('endless rules meet a limit', async () => {
  for (const [helper, limit] of [
    ['p(X) :- p(X).', 'inferences'],
    ['p(X) :- p(X), p(X).', '(inferences|levels)'],
    ['p(X) :- p(f(X)).', 'levels'],
    ['p(X) :- (true ; true), once(true), p(X).', 'inferences'],
    ['p(_) :- findall(N, between(1, 1000000000, N), _).', 'inferences'],
    ['p(X) :- p(f(X, X)).', 'terms'],
    ['p(_) :- length(_, 1000000000).', 'terms'],
    ['p(_) :- functor(_, f, 1000000000).', 'terms'],
    ['p(_) :- replicate(a, 1000000000, _).', 'terms'],
    ['p(_) :- range(0, 1000000000, 1, _).', 'terms'],
    [
      `p(_) :- [${steps(40, 1)
        .map((n) => `X${n + 1}`)
        .join()}] = [${steps(40, 1)
        .map((n) => `f(X${n}, X${n})`)
        .join()}].`,
      'terms',
    ],
  ]) {
    const live = await bog(helper, ':def spin event(kick, _, 1, T) :- p(a).');
    await fails(
      () => play(live),
      'out_of_range',
      new RegExp(`^slot 'spin': over the limit of \\d+ ${limit}`),
    );
  }
  assert.match(await ask('between(1, 1000000, X)'), /X = 100\n\.\.\. and more/);
});

test('limits of size', async () => {
  await refusedAt(`a([${'1,'.repeat(5000)}1]).`, 'out_of_range', /10000 characters/);
  for (const depth of [201, 3000])
    await refusedAt(`${'a('.repeat(depth)}b${')'.repeat(depth)}.`, 'out_of_range', /200 levels/);
  assert.is(await ask('a(_L), length(_L, N)', `a([${'1,'.repeat(999)}1]).`), 'N = 1000');
  await fails(bog('a. '.repeat(2001)), 'out_of_range', /2000 clauses/);
  const full = await bog(`:def a ${'a. '.repeat(2000)}`);
  await fails(evaluate(full, 'b.'), 'out_of_range', /2000 clauses/);
});

test.run();
