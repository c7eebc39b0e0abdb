import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { parseMidi } from 'midi-file';
import registryClient from 'nrepl-client';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { NreplClient } from '#src/live/nrepl/client.js';
import { Framer } from '#src/live/nrepl/framer.js';
import { REQUEST_LIMITS } from '#src/live/nrepl/limits.js';
import { decodeMessage, encodeMessage } from '#src/live/nrepl/message.js';
import { NreplServer } from '#src/live/nrepl/server.js';
import { fails } from '../support/fails.js';
import { collect, openSession, spy } from '../support/remote.js';
import { scratch } from '../support/scratch.js';
import { until } from '../support/until.js';

let session, server, client, errors;
test.before(async () => {
  session = await openSession();
  server = await NreplServer.start(session);
  errors = collect(server.errors$);
  client = await NreplClient.connect(server.url);
});
test.after.each(() => void (errors.length = 0));
test.after(() => Promise.all([client.close(), session.close()]));

/** The fields of a reply that succeeded. */
async function ask(op, fields = {}) {
  const { id: _, status, ...rest } = await client.request({ op, ...fields });
  assert.equal(status, ['done'], `${op}: ${rest.problems}`);
  return rest;
}

async function problemOf(op, fields = {}) {
  const { status, problems } = await client.request({ op, ...fields });
  assert.equal(status, ['done', 'error']);
  assert.is(problems.length, 1);
  return problems[0];
}

function framed(chunks) {
  const framer = new Framer(REQUEST_LIMITS);
  return chunks.flatMap((chunk) => Array.from(framer.push(chunk), decodeMessage));
}

async function rawSocket(port = server.port) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true });
  await once(socket, 'connect');
  return socket;
}

/** Writes, and gives all replies up to the server's hanging up. */
async function exchange(bytes, { ends = true, port = server.port } = {}) {
  const socket = await rawSocket(port);
  socket[ends ? 'end' : 'write'](bytes);
  return framed(await socket.toArray());
}

/** A server that runs `respond` for each request. */
async function mockServer(respond) {
  const mock = createServer((socket) => {
    mock.close();
    const framer = new Framer(REQUEST_LIMITS);
    socket.on('error', () => {});
    socket.on('data', (chunk) => {
      for (const bytes of framer.push(chunk)) respond(decodeMessage(bytes), socket);
    });
  });
  await once(mock.listen(0, '127.0.0.1'), 'listening');
  return NreplClient.connect(mock.address().port);
}

const pitchesOf = (score) => score.tracks.flatMap(({ notes }) => notes.map(({ pitch }) => pitch));
const midiPitches = (bytes) =>
  parseMidi(bytes).tracks.flatMap((track) =>
    track.filter(({ type }) => type === 'noteOn').map(({ noteNumber }) => noteNumber),
  );

test('messages survive being cut and joined anywhere', () => {
  const text = fc.string({ unit: 'binary' });
  const key = fc.stringMatching(/^[a-z\d:é-]*$/);
  const dictionary = (of) => fc.dictionary(key, of, { maxKeys: 4, noNullPrototype: true });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.maxSafeInteger(),
      fc.array(tie('value'), { maxLength: 4 }),
      dictionary(tie('value')),
    ),
  }));
  fc.assert(
    fc.property(fc.array(dictionary(value)), fc.integer({ min: 1, max: 40 }), (messages, size) => {
      const bytes = Buffer.concat(messages.map(encodeMessage));
      const count = Math.ceil(bytes.length / size);
      const chunks = Array.from({ length: count }, (_, i) =>
        bytes.subarray(i * size, (i + 1) * size),
      );
      assert.equal(framed(chunks), messages);
    }),
  );
});

test('whatever the framer passes can be decoded', () => {
  const [odd] = framed([Buffer.from('d9:__proto__1:a11:binary-data1:b6:lengthi1ee')]);
  assert.equal(Object.values(odd), ['a', Uint8Array.of(98), 1]);
  const piece = fc.constantFrom(...'d d l e e e i - 0 1 : 0: 1:a i1e 9:__proto__'.split(' '));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
      try {
        framed([Buffer.from(`d1:a${pieces.join('')}ee`)]);
      } catch (error) {
        assert.match(error.message, /^the message (is not bencode|is longer|has an integer)/);
      }
    }),
    { numRuns: 2000 },
  );
});

test('the largest message is read in a quarter of a million pieces', () => {
  const code = 'c'.repeat(REQUEST_LIMITS.bytes - 16);
  const bytes = encodeMessage({ code });
  assert.is(bytes.length, REQUEST_LIMITS.bytes);
  const chunks = Array.from({ length: 2 ** 18 }, (_, i) => bytes.subarray(16 * i, 16 * i + 16));
  assert.ok(framed(chunks)[0].code === code);
});

test("the opening of Alda's client: clone and describe", async () => {
  const { 'new-session': name } = await ask('clone');
  assert.is.not((await ask('clone'))['new-session'], name);
  const reply = await client.request({ op: 'describe', session: name, id: 7 });
  assert.equal([reply.id, reply.session, reply.status], [7, name, ['done']]);
  assert.equal(reply.versions, { alda: { 'version-string': '2.4.3' } });
  assert.equal(reply.ops['eval-and-play'], {});
  assert.is(reply.aux.language, 'alda');
  assert.ok(reply.aux.languages.includes('echo'));
});

test('eval-and-play sounds and adds to the score, and bad code changes nothing', async () => {
  const notes = collect(session.notes$);
  assert.equal(await ask('eval-and-play', { code: 'piano: c32 d # é 🎹' }), {});
  assert.equal(await ask('eval-and-play', { code: 'e' }), {});
  assert.match(await problemOf('eval-and-play', { code: 'f (vol 101)' }), /line 1, column 8.*vol/);
  assert.match(await problemOf('load', { code: 'nobody: c' }), /nobody/);
  assert.equal(await ask('score-text'), { text: 'piano: c32 d # é 🎹\ne\n' });
  const started = () => notes.filter(({ velocity }) => velocity > 0).map(({ pitch }) => pitch);
  await until(() => started().length === 3);
  assert.equal(started(), [60, 62, 64]);

  await ask('undo');
  assert.equal(await ask('score-text'), { text: 'piano: c32 d # é 🎹\n' });
  await ask('redo');
  assert.is(await problemOf('redo'), 'there is nothing to redo');
  assert.equal(midiPitches((await ask('export'))['binary-data']), [60, 62, 64]);
  assert.equal(await ask('new-score'), {});
  assert.equal(await ask('score-text'), { text: '' });
});

test('load replaces the score in silence, and the score ops give JSON', async () => {
  await ask('eval-and-play', { code: 'oboe: g32' });
  await ask('stop');
  await ask('load', { code: 'piano: c d %verse e' });
  assert.is(session.state.isPlaying, false);
  assert.equal(await ask('score-text'), { text: 'piano: c d %verse e\n' });
  const data = JSON.parse((await ask('score-data')).data);
  assert.equal([data.markers, data.events.length], [{ verse: 1000 }, 3]);
  assert.equal(JSON.parse((await ask('score-events')).events), await session.inspect('events'));
  assert.equal(JSON.parse((await ask('score-ast')).ast), await session.inspect('ast'));
});

test('replay plays between times and markers, and stop ends it', async () => {
  await ask('load', { code: 'piano: c d %verse e (tempo 60) f %chorus g a' });
  const plays = spy(session, 'play');
  for (const [range, pitches] of [
    [{ from: 'verse', to: 'chorus' }, [64, 65]],
    [{ from: '0:02.5' }, [67, 69]],
    [{ to: '0:01' }, [60, 62]],
    [{ from: 'chorus', to: '99:00' }, [67, 69]],
    [{ from: '1:00' }, []],
    [{}, [60, 62, 64, 65, 67, 69]],
  ]) {
    await ask('replay', range);
    assert.equal(pitchesOf(plays.pop()[0]), pitches);
  }
  assert.is(session.state.isPlaying, true);
  await ask('stop');
  assert.is(session.state.isPlaying, false);
  assert.match(await problemOf('replay', { from: 'bridge' }), /"bridge" is neither a marker/);
  assert.is(await problemOf('replay', { from: 'chorus', to: '0:01' }), '"0:01" is before "chorus"');
  assert.match(await problemOf('replay', { to: 3 }), /to must be UTF-8 text, not 3/);
});

test('instruments lists names that a score can use', async () => {
  const { instruments } = await ask('instruments');
  assert.is(new Set(instruments).size, 129);
  assert.equal(
    [instruments[0], instruments[128]],
    ['midi-acoustic-grand-piano', 'midi-percussion'],
  );
  await ask('load', { code: instruments.map((name) => `${name}:`).join('\n') });
});

test("the language is the request's, else the server's, else the session's", async () => {
  assert.equal(await ask('eval-and-play', { code: 'hi', language: 'echo' }), { out: 'hi\n' });
  const other = await NreplServer.start(session, { language: 'echo' });
  const [reply] = await exchange('d4:code2:ho2:op4:evale', { port: other.port });
  assert.equal(reply, { status: ['done'], value: 'ho' });
  await other.close();

  session.language = 'echo';
  await ask('eval', { code: '99' });
  assert.ok(midiPitches((await ask('export'))['binary-data']).includes(99));
  assert.match(await problemOf('score-ast'), /ast/);
  session.language = 'alda';
  assert.match(await problemOf('eval', { code: '1', language: 'cobol' }), /no language "cobol"/);
  for (const op of ['eval', 'eval-and-play', 'load'])
    assert.match(await problemOf(op, { code: '1', language: 'unsafe' }), /unsafe/);
});

test('a bad request gets its problem, and the connection goes on', async () => {
  for (const op of ['dance', 'constructor']) {
    const { status, problems } = await client.request({ op });
    assert.equal([status, problems], [['done', 'error', 'unknown-op'], [`there is no op "${op}"`]]);
  }
  assert.is(await problemOf(undefined), 'the request: op is missing');
  assert.is(await problemOf('load'), 'the request: code is missing');
  assert.match(await problemOf('eval', { code: Uint8Array.of(0xff) }), /code must be UTF-8 text/);
  assert.equal(errors, []);
});

test("the registry's client clones, evaluates and closes", async () => {
  const other = registryClient.connect({ port: server.port, host: '127.0.0.1' });
  const [{ 'new-session': name }] = await promisify(other.clone)(undefined);
  const send = async (message) => (await promisify(other.send)({ ...message, session: name }))[0];
  assert.equal(await send({ op: 'eval', code: 'größe', language: 'echo', id: 'a' }), {
    id: 'a',
    session: name,
    status: ['done'],
    value: 'größe',
  });
  assert.match((await send({ op: 'eval', code: 'piano: (' })).err, /line 1/);
  await send({ op: 'load', code: 'flute: c' });
  assert.is((await send({ op: 'score-text' })).text, 'flute: c\n');
  await promisify(other.close)(name);
  assert.equal(other.sessions, []);
  other.end();
});

test('replies come in order, even after the client has ended its side', async () => {
  const requests = Array.from({ length: 200 }, (_, id) =>
    encodeMessage({ id, op: id % 20 ? 'clone' : 'score-text' }),
  );
  const replies = await exchange(Buffer.concat([...requests, Buffer.from('\r\n')]));
  assert.equal(
    replies.map(({ id }) => id),
    [...requests.keys()],
  );

  const socket = await rawSocket();
  for (const byte of Buffer.from('d2:id2:é2:op4:stope')) {
    socket.write(Uint8Array.of(byte));
    await sleep(1);
  }
  assert.is(String(Buffer.concat(await socket.end().toArray())), 'd2:id2:é6:statusl4:doneee');
});

test('input that cannot be read gets an error and a closed connection', async () => {
  const evaluations = spy(session, 'evaluate');
  const evil = 'd4:code8:piano: c2:op4:evale';
  for (const [input, code, pattern] of [
    [`POST / HTTP/1.1\r\nHost: x\r\n\r\n${evil}`, 'invalid_argument', /dictionary at byte 0/],
    [`d4 / HTTP/1.1\r\n\r\n${evil}`, 'invalid_argument', /a digit at byte 2, not " "/],
    ['l2:ope', 'invalid_argument', /a dictionary/],
    ['di1e1:ae', 'invalid_argument', /a key/],
    ['d1:ae', 'invalid_argument', /a value/],
    ['d1:aiee', 'invalid_argument', /a digit/],
    ['d1:ai1.5ee', 'invalid_argument', /a digit/],
    [`d1:ai${'9'.repeat(16)}ee`, 'out_of_range', /53 bits/],
    [`d${'0'.repeat(99)}`, 'out_of_range', /53 bits/],
    [`d4:code4194304:${'c'.repeat(2 ** 20)}`, 'out_of_range', /longer than 4194304 bytes/],
    [`d1:a${'l'.repeat(32)}`, 'out_of_range', /nested more than 32/],
    [`d1:al${'0:'.repeat(2 ** 16)}`, 'out_of_range', /more than 65536 values/],
  ]) {
    const [reply, ...more] = await exchange(input, { ends: false });
    assert.equal([reply.status, more], [['done', 'error'], []]);
    assert.match(reply.problems[0], pattern);
    assert.match(errors[0].message, /^nREPL from 127\.0\.0\.1:\d+: the message/);
    assert.is(errors.pop().code, code);
  }
  const [first, last] = await exchange('d2:op4:stoped2:op');
  assert.equal([first.status, last.problems], [['done'], ['the input ended within a message']]);
  await fetch(`http://127.0.0.1:${server.port}`, { method: 'POST', body: evil }).catch(() => {});
  assert.is(errors.length, 2);
  assert.equal(evaluations, []);
  await ask('describe');
});

test('a client that never reads is no longer read from, and may vanish', async () => {
  const stops = spy(session, 'stop');
  const socket = await rawSocket();
  const request = encodeMessage({ op: 'stop', id: 'x'.repeat(2 ** 20) });
  for (let i = 0; i < 100; i++) socket.write(request);
  await until(async () => {
    const before = stops.length;
    await sleep(150);
    return before > 0 && stops.length === before;
  });
  await ask('describe');
  assert.ok(stops.length < 50, `${stops.length} were answered`);
  socket.resetAndDestroy();
  await ask('describe');
  assert.equal(errors, []);
});

test('the 65th client is sent away, until another leaves', async () => {
  const { port, url } = await NreplServer.start(session);
  const clients = await Promise.all(Array.from({ length: 64 }, () => NreplClient.connect(url)));
  const [{ problems }] = await exchange('d2:op5:clonee', { port });
  assert.equal(problems, ['there are 64 clients already']);
  await clients.pop().close();
  assert.equal((await exchange('d2:op5:clonee', { port }))[0].status, ['done']);
  await Promise.all(clients.map((each) => each.close()));
});

test('stop does not wait for an evaluation, and closing the server cancels that', async () => {
  const other = await NreplServer.start(session, { language: 'echo' });
  const slow = await NreplClient.connect(other.port);
  await ask('eval-and-play', { code: 'piano: c1~1~1~1' });
  const evaluations = spy(session, 'evaluate');
  let isAnswered = false;
  const hanging = slow.request({ op: 'eval', code: 'hang' }).finally(() => (isAnswered = true));
  const failure = fails(hanging, 'closed', /hung up/);
  await until(() => evaluations.length === 1);
  await ask('stop');
  assert.equal([isAnswered, session.state.isPlaying], [false, false]);
  await other[Symbol.asyncDispose]();
  await failure;
  assert.is(evaluations[0][1].signal.aborted, true);
  await ask('score-text');
});

test('the port file lasts as long as its server, which lasts as long as its session', async () => {
  const own = await openSession();
  const portFile = scratch('.alda-nrepl-port');
  const first = await NreplServer.start(own, { portFile });
  assert.is(readFileSync(portFile, 'utf8'), String(first.port));
  const second = await NreplServer.start(own, { portFile });
  await first.close();
  assert.is(readFileSync(portFile, 'utf8'), String(second.port));
  await own.close();
  await until(() => !existsSync(portFile));
  await fails(NreplServer.start(own, { portFile }), 'closed', /session is closed/);
  assert.not(existsSync(portFile));
});

test('what cannot start or connect says why', async () => {
  const start = (options) => NreplServer.start(session, options);
  await fails(start({ port: server.port }), 'io_error', /127\.0\.0\.1:\d+: the port is in use/);
  await fails(start({ port: 70_000 }), 'invalid_argument', /port must be an integer from 0/);
  await fails(start({ prot: 1 }), 'invalid_argument', /unknown field "prot"/);
  await fails(start({ language: 'cobol' }), 'not_found', /cobol/);
  await fails(NreplServer.start({}), 'invalid_argument', /must be a LiveSession/);
  const file = scratch('file');
  writeFileSync(file, '');
  await fails(start({ portFile: `${file}/port` }), 'io_error', /cannot write/);
  for (const url of ['http://127.0.0.1:1', 'nrepl://127.0.0.1', undefined])
    await fails(NreplClient.connect(url), 'invalid_argument', /nrepl:\/\/host:port/);
  const gone = await start();
  await gone.close();
  await fails(NreplClient.connect(gone.url), 'io_error', /nothing listens there/);
});

test('watches match by any value, one value, a set or a predicate', async () => {
  const own = await NreplClient.connect(server.port);
  const failures = collect(own.errors$);
  const seen = { any: [], exact: [], set: [], both: [], status: [], predicate: [], once: [] };
  const note = (reply, _, key) => seen[key].push(reply.id);
  own.watch('throws', { id: 1 }, () => Promise.reject(new Error('oops')));
  own.watch('any', { 'new-session': null }, note);
  own.watch('exact', { session: 'a' }, note);
  own.watch('set', { session: new Set(['a', 'b']) }, note);
  own.watch('both', { session: 'b', 'new-session': null }, note);
  own.watch('status', { status: 'error' }, note);
  own.watch('predicate', ({ id }) => id > 2, note);
  own.watch('once', {}, (reply, from, key) => note(reply, from, key) && from.unwatch(key));
  own.send({ id: 1, op: 'clone', session: 'a' });
  own.send({ id: 2, op: 'dance', session: 'b' });
  await own.request({ id: 3, op: 'clone', session: 'b' });
  const all = { any: [1, 3], exact: [1], set: [1, 2, 3], both: [3], status: [2] };
  assert.equal(seen, { ...all, predicate: [3], once: [1] });
  assert.equal([own.unwatch('any'), own.unwatch('once')], [true, false]);
  assert.is(failures[0].message, 'oops');
  await own.close();
  await fails(() => own.send({ op: 'stop' }), 'closed', /client is closed/);
});

test('the client merges replies, and fails its requests when a server misbehaves', async () => {
  const own = await mockServer(({ id, op }, socket) => {
    const replies = [
      { out: 'a' },
      { out: 'b', status: ['odd'] },
      { value: '1' },
      { status: ['done'] },
    ];
    if (op === 'eval') for (const each of replies) socket.write(encodeMessage({ id, ...each }));
    if (op === 'break') socket.write('oops');
  });
  const merged = { id: 1, out: 'ab', value: '1', status: ['odd', 'done'] };
  assert.equal(await own.request({ op: 'eval', id: 1 }), merged);

  const cyclic = {};
  cyclic.self = cyclic;
  await fails(own.request(cyclic), 'out_of_range', /nested/);
  await fails(own.request({ a: { b: [1.5] } }), 'invalid_argument', /: a\.b\[0\] must be text/);
  await fails(own.request(null), 'invalid_argument', /must be an object/);
  const waiting = Array.from({ length: 4096 }, (_, id) => own.request({ id }).catch((e) => e));
  await fails(own.request({ id: 0 }), 'invalid_argument', /request 0 is under way/);
  await fails(own.request({}), 'out_of_range', /4096 requests are unanswered/);
  own.send({ op: 'break' });
  assert.match((await Promise.all(waiting))[4095].message, /^a reply from nrepl:.* not bencode/);
  await own.close();
});

test.run();
