import { readdirSync } from 'node:fs';
import { Editor } from 'groovelog';
import { LiveSession, registerLanguage, runCode, SourceError } from 'groovelog/live';
import { listNotes, parseScore } from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import '../support/counting-language.js';
import { fails } from '../support/fails.js';
import { placesOf, recordOf, withSession } from '../support/live.js';
import { runProgram } from '../support/processes.js';
import { scratch } from '../support/scratch.js';
import { until } from '../support/until.js';

const all = (session, ...lines) =>
  session.together(async () => {
    for (const line of lines) await session.evaluate(line);
  });
const totalOf = async (session) =>
  Number((await session.evaluate('print', { language: 'count' })).output);

test('Alda typed line by line gives the notes, times and instruments of the same text in a file', () =>
  withSession({}, async (session) => {
    const lines = [
      '(tempo! 900) riff = c8 d',
      'piano: riff e4.',
      'violin: o5 a2 (vol 50) b',
      'piano: {f g a}4 > c/e (tempo! 600) r',
      'percussion: o2 c d',
      'piano: riff',
    ];
    await all(session, ...lines);
    const file = parseScore(lines.join('\n'), 'alda');
    const told = (score) =>
      listNotes(score)
        .map(({ track, pitch, velocity, start, duration }) =>
          [
            score.tracks[track].program,
            score.tracks[track].isDrum,
            pitch,
            velocity,
            start.toFixed(5),
            duration.toFixed(5),
          ].join(),
        )
        .sort();
    assert.equal(told(await session.exportScore()), told(file));
    assert.equal(await session.inspect('score'), { ...file, metadata: {} });
    assert.is(await session.inspect('text'), `${lines.join('\n')}\n`);
  }));

test("psnd's Alda examples layer, or follow on when sequential, and a pause takes no beats", () =>
  withSession({}, async (session, { struck }) => {
    await session.setTempo(3000);
    await all(session, 'piano: c d e f g', 'violin: o5 a b > c d e');
    assert.is(await recordOf(session), '60@0 81@0 62@1 83@1 64@2 84@2 65@3 86@3 67@4 88@4');
    await session.finished();
    assert.equal(struck().sort(), [60, 62, 64, 65, 67, 81, 83, 84, 86, 88]);
    await until(() => !session.state.isPlaying);
    session.isSequential = true;
    await all(session, 'piano: a8', 'violin: f');
    assert.match(await recordOf(session), /88@4 69@5 89@5.5$/);
    assert.match((await session.evaluate('c d', { reset: true })).output, 'name an instrument');
  }));

test('a failed evaluation changes nothing, even half way through a language that is not atomic', () =>
  withSession({ language: 'count' }, async (session) => {
    await session.evaluate('60');
    await fails(session.evaluate('5 play fail'), 'invalid_argument', /JSON/);
    await fails(
      session.evaluate('5 exit'),
      'backend_error',
      /count failed: it ended its own thread/,
    );
    assert.is(await totalOf(session), 60);
    assert.is(await recordOf(session), '');
    const error = await session
      .evaluate('piano: c (vol 101)', { language: 'alda' })
      .catch((e) => e);
    assert.instance(error, SourceError);
    assert.equal([error.line, error.column], [1, 15]);
  }));

test('endless code is stopped by a signal or the time limit, and the state and the loop go on', () =>
  withSession({ language: 'count', timeLimitMs: 1500 }, async (session, { struck }) => {
    await session.setTempo(600);
    await session.evaluate('50 loop');
    const stop = new AbortController();
    const running = session.evaluate('1 hang', { signal: stop.signal }).catch((e) => e);
    await until(() => struck().length > 0);
    stop.abort('enough');
    assert.is(await running, 'enough');
    await fails(session.evaluate('1 hang'), 'out_of_range', /stopped at its time limit of 1.5 s/);
    // These are past all that was known before the workers were killed.
    const count = struck().length;
    await until(() => struck().length > count + 21);
    assert.equal([...new Set(struck())], [50]);
    assert.is(await totalOf(session), 50);
  }));

test('undo, redo and go restore the notes, the tempo and each language, with the numbers it drew and read', () =>
  withSession({ language: 'count' }, async (session, { heard }) => {
    session.parameters.define('knob', { max: 100, default: 7 });
    await session.evaluate('dice knob');
    session.parameters.set('knob', 50);
    const total = await totalOf(session);
    const { commit } = await session.evaluate('30 tempo c whole', { language: 'joy' });
    await until(() => heard.length === 1);
    assert.ok(await session.undo());
    await until(() => heard.length === 2, 'the undone note to end');
    assert.equal([session.tempo, await recordOf(session)], [120, '']);
    assert.ok((await session.undo()) && (await session.undo()));
    assert.not(await session.undo());
    assert.ok(await session.redo());
    assert.is(await totalOf(session), total);
    assert.not(await session.redo());
    assert.equal(
      session.log().map(({ isActive, code }) => [isActive, code]),
      [
        [true, 'print'],
        [false, '30 tempo c whole'],
        [false, 'print'],
        [true, 'dice knob'],
      ],
    );
    assert.ok(await session.go(commit.slice(0, 8)));
    assert.equal([session.tempo, await recordOf(session)], [30, '60@0']);
    await fails(session.go('abcdef'), 'not_found', /no commit "abcdef"/);
  }));

test('a loop changes on a beat with no gap or overlap, and an undo leaves it as if it never had', () =>
  withSession({ language: 'bog' }, async (session, { struck, errors }) => {
    await session.setTempo(1200);
    await session.evaluate(':def a event(sine, 60, 1, T) :- every(T, 0.5).');
    await until(() => struck().length > 2);
    await session.evaluate(':def a event(sine, 72, 1, T) :- every(T, 0.5).');
    const [{ at }] = session.log();
    const expected = (end, change) =>
      Array.from({ length: 2 * end }, (_, i) => `${i < 2 * change ? 60 : 72}@${i / 2}`).join(' ');
    assert.ok(Number.isInteger(at) && at > 0);
    assert.ok((await recordOf(session)).startsWith(expected(at + 16, at)));
    await until(() => struck().at(-1) === 72);
    await session.undo();
    await until(() => struck().at(-1) === 60);
    assert.match(struck().join(), /^(60,)+(72,)+(60,?)+$/);
    await session.stop();
    assert.is(await recordOf(session), expected(session.log()[0].at, Infinity));
    await until(() => !session.state.isPlaying);
    await session.undo();
    await until(() => session.state.isPlaying);
    assert.equal(errors, []);
  }));

test('a loop that fails on a later beat is told of once, and goes on being asked', () =>
  withSession({ language: 'count' }, async (session, { errors, struck }) => {
    await session.setTempo(3000);
    await session.evaluate('13 loop');
    await until(() => errors.length > 0);
    await session.evaluate('1 loop');
    await until(() => struck().includes(14));
    assert.equal(errors, ['unlucky']);
  }));

test('a project holds the performance as a score, and reopening resumes it', async () => {
  const project = scratch('set');
  const rule = 'event(sine, P, 1, T) :- every(T, 1), choose(P, [40, 41, 42, 43]).';
  const first = await withSession({ project, seed: 5 }, async (session, { struck }) => {
    session.parameters.define('cutoff', { min: 20, max: 2000 });
    session.parameters.bindOsc('cutoff', '/fader/1');
    await session.together(async () => {
      await session.evaluate('(tempo! 2400) cello: o3 c8 d');
      await session.evaluate('DEFINE up == 12 + . 70', { language: 'joy' });
      await session.evaluate(rule, { language: 'bog' });
    });
    await until(() => struck().length > 24);
    session.parameters.set('cutoff', 440);
    return recordOf(session);
  });
  const editor = await Editor.open(project, { readOnly: true });
  const stored = await editor.exportScore();
  assert.ok(placesOf(stored).startsWith(first), 'the loop is written down up to the close');
  assert.equal(stored.tracks.map(({ name, program }) => [name, program])[0], ['cello', 42]);
  assert.equal(await editor.lint(), []);
  await editor.close();
  const loop = (places) =>
    places
      .split(' ')
      .filter((place) => place < '44')
      .slice(0, 16);
  assert.equal(loop(first), loop(placesOf(await runCode(rule, 'bog', { seed: 5 }))));
  assert.not.equal(loop(first), loop(placesOf(await runCode(rule, 'bog'))));

  await withSession({ project }, async (session, { struck }) => {
    assert.equal([session.language, session.tempo], ['bog', 2400]);
    assert.equal(
      session.parameters.list().map(({ value, osc }) => [value, osc]),
      [[440, '/fader/1']],
    );
    await until(() => struck().length > 0);
    assert.is((await session.evaluate('up .', { language: 'joy' })).output.trim(), '[82]');
    await session.evaluate('e', { language: 'alda' });
    assert.match(await recordOf(session), / 52@/);
    for (let i = 0; i < 3; i++) await session.undo();
    assert.is(await recordOf(session), '48@0 50@0.5');
  });
});

test("a session starts after a project's other notes, and refuses a newer format", async () => {
  const project = scratch('set');
  const editor = await Editor.open(project);
  await editor.importScore(parseScore('(tempo! 90) piano: c d e f g', 'alda'));
  await editor.close();
  await withSession({ project }, async (session) => {
    assert.not(await session.undo());
    await session.evaluate('flute: a', { silent: true });
    assert.equal([session.tempo, session.state.isPlaying], [90, false]);
    const score = await session.exportScore();
    assert.match(placesOf(score), /67@4 69@8$/);
    assert.equal(
      score.tracks.map(({ program }) => program),
      [0, 73],
    );
  });
  const again = await Editor.open(project);
  await again.kv.set('groovelog.live', { version: 2 });
  await again.close();
  await fails(
    withSession({ project }, () => {}),
    'unsupported',
    /version 2, which needs a newer groovelog/,
  );
});

test('a note-on is held from one evaluation to the next, and is then a note of the record', () =>
  withSession({ language: 'scheme' }, async (session, { heard }) => {
    await session.evaluate('(note-on 60 90) (note-on 64 90)');
    await session.finished();
    await session.evaluate('(note-off 60)');
    await session.finished();
    assert.equal(heard, [
      [60, 90],
      [64, 90],
      [60, 0],
    ]);
    await session.stop();
    assert.equal(heard.at(-1), [64, 0]);
    assert.is(await recordOf(session), '60@0 64@0');
  }));

test('code from the network is refused where it could reach out', () =>
  withSession({}, async (session) => {
    const remote = (code, language) => session.evaluate(code, { language, remote: true });
    await fails(remote('(+ 1 2)', 'scheme'), 'unsupported', /scheme is refused from the network/);
    await fails(remote('1', 'count'), 'unsupported', /count is refused/);
    assert.match(
      (await remote('"x" midi-virtual', 'joy').catch((e) => e)).message,
      /network cannot use :virtual/,
    );
    assert.is((await remote('c play', 'joy')).notes, 1);
  }));

test('limits and bad arguments are refused by name', () =>
  withSession({ language: 'count' }, async (session) => {
    await fails(
      session.evaluate('1'.repeat(2 ** 20 + 1)),
      'out_of_range',
      /limit of 1048576 characters/,
    );
    await fails(session.evaluate('flood'), 'out_of_range', /limit of 200000 notes/);
    await fails(session.evaluate('shout'), 'out_of_range', /characters of output/);
    await fails(session.evaluate('nag'), 'out_of_range', /64 requests/);
    await fails(
      session.evaluate('far'),
      'invalid_argument',
      /at must be a number from 0 to 100000/,
    );
    await fails(session.evaluate('200 loop'), 'out_of_range', /the loop is over the limit of 1024/);
    await fails(session.evaluate('200 play'), 'invalid_argument', /pitch must be/);
    await fails(
      session.evaluate('1', { language: 'lua' }),
      'not_found',
      /no language "lua"; use alda, joy/,
    );
    await fails(session.setTempo(0), 'invalid_argument', /the tempo/);
    await fails(session.inspect('ast'), 'unsupported', /count has no "ast"/);
    await fails(() => session.send([0xf8]), 'invalid_argument', /channel message/);
    await fails(
      () => registerLanguage({ name: 'tr7', module: import.meta.url, create() {} }),
      'invalid_argument',
      /already/,
    );
    await fails(LiveSession.open({ port: 1 }), 'invalid_argument', /unknown field "port"/);
    assert.equal(session.log(), []);
    const waiting = Array.from({ length: 1025 }, () =>
      session.evaluate('hang').catch((e) => e.code),
    );
    assert.is(await waiting.at(-1), 'out_of_range');
    await session.close();
    assert.equal([...new Set(await Promise.all(waiting.slice(0, -1)))], ['closed']);
  }));

test('a program that never closes its session plays to the end, exits, prints nothing and leaves no folder', () => {
  const TMPDIR = scratch();
  const { status, stdout, stderr } = runProgram(
    `import { LiveSession } from 'groovelog/live';
     import './test/support/counting-language.js';
     const session = await LiveSession.open({ output: 'null', soundFont: 'builtin', language: 'count' });
     session.notes$.subscribe(({ velocity }) => console.log(velocity));
     await session.evaluate('60 log play');`,
    [],
    { TMPDIR },
  );
  assert.equal([status, stdout, stderr], [0, '80\n0\n', '']);
  assert.equal(readdirSync(TMPDIR), []);
});

test.run();
