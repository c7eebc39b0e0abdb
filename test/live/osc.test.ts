import { execFile, spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { fromBuffer, toBuffer } from 'osc-min';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { decodePacket } from '#src/live/osc/packet.js';
import { OscServer } from '#src/live/osc/server.js';
import { fails } from '../support/fails.js';
import { needing } from '../support/needs.js';
import { collect, openSession, spy } from '../support/remote.js';
import { until } from '../support/until.js';

const bytesOf = (packet) => Buffer.from(toBuffer(packet).buffer);
const int = (value) => ({ type: 'integer', value });
const message = (address, ...args) => ({ address, args });
const bundle = (elements, timetag = [0, 1]) => ({ timetag, elements });
const inMs = (ms) => new Date(Date.now() + ms);
const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A socket that keeps what it hears, as `address types values…`. */
async function openPeer() {
  const socket = createSocket('udp4');
  const heard = [];
  socket.on('message', (packet) => {
    const { address, args } = fromBuffer(packet);
    const types = args.map(({ type }) => type[0]).join('');
    heard.push([address, types, ...args.map(({ value }) => value)].join(' ').trim());
  });
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return { socket, heard, port: socket.address().port };
}

let session, server, errors, peer, listener;
test.before(async () => {
  [session, peer, listener] = await Promise.all([openSession(), openPeer(), openPeer()]);
  session.parameters.define('cutoff', { min: 20, max: 20_000, default: 1000 });
  session.parameters.define('resonance', { default: 0.5 });
  session.parameters.bindOsc('resonance', '/fader/2');
  session.parameters.bindOsc('cutoff', '/synth/filter');
});
test.before.each(async () => {
  server = await OscServer.start(session, { port: 0, sendTo: { port: listener.port } });
  errors = collect(server.errors$);
});
test.after.each(async () => {
  await deliver(message('/psnd/panic'));
  await server.close();
  peer.heard.length = listener.heard.length = 0;
});
test.after(async () => {
  await session.close();
  for (const { socket } of [peer, listener]) socket.close();
});

/** Sends packets, and gives their replies once the server has read them all. */
async function deliver(...packets) {
  for (const packet of [...packets, message('/psnd/query/playing')])
    peer.socket.send(Buffer.isBuffer(packet) ? packet : bytesOf(packet), server.port, '127.0.0.1');
  for (const { heard } of [peer, listener]) {
    const find = () => heard.findIndex((line) => line.startsWith('/psnd/reply/playing'));
    await until(() => find() >= 0);
    heard.splice(find(), 1);
  }
  return peer.heard.splice(0);
}

const hears = (line) => until(() => listener.heard.includes(line), line);
const causes = () => errors.splice(0).map((error) => error.message.replace(/^.*?:\d+: /, ''));

needing(test, 'liblo')("psnd's examples work from oscsend to oscdump", async () => {
  // oscdump cannot say which port it got, so it is given one that was free just now.
  const { socket, port } = await openPeer();
  await new Promise((resolve) => socket.close(resolve));
  const dump = spawn('oscdump', ['-L', String(port)]);
  let dumped = '';
  dump.stdout.on('data', (data) => (dumped += data));
  const own = await OscServer.start(session, { port: 0, sendTo: { host: 'localhost', port } });
  const refused = collect(own.errors$);
  const run = async (args, ...lines) => {
    dumped = '';
    await promisify(execFile)('oscsend', ['localhost', String(own.port), ...args.split('|')]);
    for (const line of lines) await until(() => dumped.includes(` ${line}\n`), line);
  };
  const note = (rest) => `/psnd/midi/note iii ${rest}`;
  const playing = (flag) => `/psnd/status/playing i ${flag}`;
  try {
    await until(async () => {
      await promisify(execFile)('oscsend', [own.url, '/psnd/ping']);
      return dumped.includes('/psnd/pong');
    });
    await run('/psnd/eval|s|piano: c d e f g', playing(1), note('0 60 69'));
    await run('/psnd/stop', playing(0));
    await run('/psnd/play', playing(1), note('0 60 69'));
    await run('/psnd/stop', playing(0));
    await run('/psnd/tempo|f|140.0', '/psnd/status/tempo f 140.000000');
    await run('/psnd/tempo|i|120', '/psnd/status/tempo f 120.000000');
    for (const pitch of [60, 64, 67])
      await run(`/psnd/note|iii|0|${pitch}|100`, note(`0 ${pitch} 100`));
    await until(() => dumped.includes(note('0 67 0')));
    await run('/psnd/noteon|iii|1|50|90', note('1 50 90'));
    await run('/psnd/noteoff|ii|1|50', note('1 50 0'));
    const sent = spy(session, 'send');
    for (const args of ['/psnd/cc|iii|2|74|64', '/psnd/pc|ii|2|5', '/psnd/bend|ii|2|-8192'])
      await run(args);
    await run('/psnd/noteon|iii|2|51|90', note('2 51 90'));
    assert.equal(sent.slice(0, 3).flat(), [
      [0xb2, 74, 64],
      [0xc2, 5],
      [0xe2, 0, 0],
    ]);
    await run('/psnd/panic', note('2 51 0'));

    await run('/psnd/param/set|sf|cutoff|5000.0');
    await run('/psnd/param/get|s|cutoff', '/psnd/param/value sf "cutoff" 5000.000000');
    await run('/fader/2|f|0.75');
    await run(
      '/psnd/param/list',
      '/psnd/param/info sffff "cutoff" 5000.000000 20.000000 20000.000000 1000.000000',
      '/psnd/param/info sffff "resonance" 0.750000 0.000000 1.000000 0.500000',
      '/psnd/param/list/end i 2',
    );
    assert.equal(refused, []);
  } finally {
    dump.kill();
    await own.close();
  }
});

test('a reply goes to the sender and to sendTo, and once if they are the same', async () => {
  const replies = ['/psnd/pong', '/psnd/reply/tempo f 120'];
  assert.equal(await deliver(message('/psnd/ping'), message('/psnd/query/tempo')), replies);
  assert.equal(listener.heard.splice(0), replies);
  listener.socket.send(bytesOf(message('/psnd/ping')), server.port, '127.0.0.1');
  await hears('/psnd/pong');
  await deliver();
  assert.equal(listener.heard, ['/psnd/pong']);
});

test('numbers of any type are taken, and a channel or a length may be left out', async () => {
  const sent = spy(session, 'send');
  await deliver(
    message('/psnd/note', 15, int(60), 100n, { type: 'double', value: 20 }),
    message('/psnd/note', 1, 61, 1),
    message('/psnd/noteon', 62, 127),
    message('/psnd/noteoff', 62),
    message('/psnd/cc', 7, 100),
    message('/psnd/pc', 127),
    message('/psnd/bend', 0),
    message('/psnd/bend', 3, 8191),
  );
  assert.equal(sent, [
    [[0x9f, 60, 100], { durationMs: 20 }],
    [[0x91, 61, 1], { durationMs: 500 }],
    [[0x90, 62, 127]],
    [[0x80, 62, 0]],
    [[0xb0, 7, 100]],
    [[0xc0, 127]],
    [[0xe0, 0, 64]],
    [[0xe3, 127, 127]],
  ]);
  await hears('/psnd/midi/note iii 15 60 0');
  assert.equal(errors, []);
});

test('a bound address gives the value itself, within the range', async () => {
  for (const [address, value, name, expected] of [
    ['/synth/filter', int(440), 'cutoff', 440],
    ['/synth/filter', 0.5, 'cutoff', 20],
    ['/fader/2', 0.1, 'resonance', 0.1],
    ['/fader/2', true, 'resonance', 1],
  ]) {
    await deliver(message(address, value));
    assert.is(session.parameters.get(name), expected);
  }
  const replies = await deliver(
    message('/psnd/param/get', 'bang!'),
    message('/psnd/param/set', 'x', 1),
  );
  assert.equal(replies, [
    '/psnd/param/error ss bang! not found',
    '/psnd/param/error ss x not found',
  ]);
  assert.equal(causes(), ['there is no parameter "bang!"', 'there is no parameter "x"']);
});

test('bad packets and arguments are reported, do nothing and get no reply', async () => {
  const sent = spy(session, 'send');
  const note = message('/psnd/noteon', 60, 100);
  const nested = (depth) => (depth === 0 ? note : bundle([nested(depth - 1)]));
  for (const [packet, code, pattern] of [
    [
      message('/psnd/note', 16, 60, 1),
      'invalid_argument',
      /channel must be an integer from 0 to 15/,
    ],
    [message('/psnd/note', 0, 60.5, 1), 'invalid_argument', /pitch must be .*, not 60.5/],
    [message('/psnd/note', 0, 60, 1, 60_001), 'invalid_argument', /milliseconds must be/],
    [message('/psnd/note', 60), 'invalid_argument', /velocity \[milliseconds\], not 1 argument$/],
    [message('/psnd/bend', 8192), 'invalid_argument', /from -8192 to 8191/],
    [message('/psnd/tempo', NaN), 'invalid_argument', /bpm must be .*, not NaN/],
    [message('/psnd/eval', 1), 'invalid_argument', /code must be a string/],
    [message('/psnd/ping', 1), 'invalid_argument', /it takes nothing/],
    [message('/fader/2', 'up'), 'invalid_argument', /must be a finite number/],
    [message('/no\nwhere'), 'not_found', /^OSC "\/no\\nwhere" from 127\.0\.0\.1:\d+: there is no/],
    [Buffer.alloc(0), 'invalid_argument', /must start with \//],
    [bytesOf(note).subarray(0, -2), 'invalid_argument', /an argument is damaged/],
    [Buffer.from('#bundle\0'), 'invalid_argument', /no time tag/],
    [bytesOf(bundle([note, note])).subarray(0, -4), 'invalid_argument', /cut short/],
    [bundle([note, message('oops')]), 'invalid_argument', /must start with \//],
    [nested(9), 'out_of_range', /nested more than 8 deep/],
    [bundle(repeat(1025, () => note)), 'out_of_range', /more than 1024 messages/],
    [bundle([note], inMs(3_600_000)), 'out_of_range', /over 60 s ahead/],
  ]) {
    assert.equal(await deliver(packet), []);
    assert.is(errors.length, 1, String(pattern));
    await fails(Promise.reject(errors.pop()), code, pattern);
  }
  assert.equal(sent, []);
  await deliver(nested(8));
  assert.is(sent.length, 1);
});

test('no damage to a packet gives any other kind of error', () => {
  const whole = bytesOf(
    bundle([message('/a', 1, 'b', Buffer.alloc(3), [2n]), bundle([message('/c')])]),
  );
  const changes = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { maxLength: 4 });
  fc.assert(
    fc.property(changes, fc.nat(8), (bytes, cut) => {
      const packet = Buffer.from(whole.subarray(0, whole.length - cut));
      for (const [at, byte] of bytes) packet[at] = byte;
      try {
        decodePacket(packet);
      } catch (error) {
        assert.match(error.message, /^the packet is not OSC: [^\n]+$/);
      }
    }),
    { numRuns: 1000 },
  );
});

test('code that fails is reported, and a language with no sandbox is refused', async () => {
  await deliver(message('/psnd/eval', 'piano: (vol 101)'));
  await until(() => errors.length === 1);
  assert.match(errors.pop().message, /^OSC "\/psnd\/eval" from .*"vol" needs a number/);
  session.language = 'unsafe';
  await deliver(message('/psnd/eval', '60'));
  await until(() => errors.length === 1);
  session.language = 'alda';
  assert.is(errors[0].code, 'unsupported');
});

test('a bundle waits for its time tag, and keeps its order', async () => {
  const sent = spy(session, 'send');
  const program = (number) => message('/psnd/pc', number);
  // The clock stands still until the server has the bundle, however busy the machine is.
  const [realNow, start] = [Date.now, Date.now()];
  Date.now = () => start;
  const [sooner, later] = [inMs(50), inMs(51)];
  await deliver(
    bundle([
      bundle([program(4), bundle([program(5)])], later),
      bundle([program(2), program(3)], sooner),
      bundle([program(1)], inMs(-5000)),
    ]),
  ).finally(() => (Date.now = realNow));
  assert.is(sent.length, 1);
  await until(() => sent.length === 5);
  assert.equal(
    sent.map(([bytes]) => bytes[1]),
    [1, 2, 3, 4, 5],
  );
});

test('only so much may wait for its time, and panic drops it', async () => {
  const waiting = (count, ...args) =>
    bundle(
      repeat(count, () => message('/a', ...args)),
      inMs(50_000),
    );
  for (const [times, packet] of [
    [4, waiting(1024)],
    [17, waiting(1, 'x'.repeat(60_000))],
  ]) {
    for (let i = 0; i < times; i++) await deliver(packet);
    assert.equal(causes(), []);
    await deliver(packet);
    assert.is(causes()[0], 'too many messages wait for their time');
    await deliver(message('/psnd/panic'));
  }
});

test('a flood of tempos is coalesced, and code hears the last one before it', async () => {
  const tempos = spy(session, 'setTempo');
  await deliver(bundle(repeat(1000, (index) => message('/psnd/tempo', 100 + index))));
  await hears('/psnd/status/tempo f 1099');
  assert.equal(tempos.splice(0).flat(), [100, 1099]);

  const [first, second, third] = [80, 90, 133.3].map((bpm) => message('/psnd/tempo', bpm));
  let before;
  session.evaluate = async () => (before = tempos.flat());
  await deliver(bundle([first, second, message('/psnd/eval', 'c'), third]));
  await until(() => session.tempo === 133.3);
  delete session.evaluate;
  assert.equal(before, [80, 90]);
  await session.setTempo(120);
});

test('a flood of code leaves room in the queue, and closing cancels it', async () => {
  session.language = 'echo';
  await deliver(bundle(repeat(257, () => message('/psnd/eval', 'hang'))));
  assert.equal(causes(), ['256 messages wait for the session']);
  session.language = 'alda';
  const next = session.evaluate('piano: c32');
  await server.close();
  assert.ok((await next).commit);
  server = await OscServer.start(session, { port: 0, sendTo: { port: listener.port } });
});

test('a flood of lists is cut short', async () => {
  const own = await openSession();
  for (let i = 0; i < 100; i++) own.parameters.define(`p${i}`);
  const [flooded, sender] = [await OscServer.start(own, { port: 0 }), await openPeer()];
  const refused = collect(flooded.errors$);
  const lists = bundle(repeat(100, () => message('/psnd/param/list')));
  sender.socket.send(bytesOf(lists), flooded.port, '127.0.0.1');
  await until(() => refused.length > 0);
  assert.match(refused[0].message, /too many replies wait/);
  await own.close();
  sender.socket.close();
});

test('a server that hears its own messages says nothing to them', async () => {
  const echo = (packet) => listener.socket.send(packet, server.port, '127.0.0.1');
  listener.socket.on('message', echo);
  await deliver(
    message('/psnd/ping'),
    message('/psnd/param/list'),
    message('/psnd/param/get', 'cutoff'),
    message('/psnd/param/get', 'nothing'),
    message('/psnd/noteon', 60, 1),
    message('/psnd/tempo', 99),
  );
  await hears('/psnd/status/tempo f 99');
  await hears('/psnd/midi/note iii 0 60 1');
  await deliver();
  listener.socket.off('message', echo);
  assert.equal(causes(), ['there is no parameter "nothing"']);
  assert.equal(listener.heard, [...new Set(listener.heard)]);
});

test('a server closes with its session, and what cannot start says why', async () => {
  const own = await openSession();
  const start = (options) => OscServer.start(own, { port: 0, ...options });
  await fails(start({ port: server.port }), 'io_error', /127\.0\.0\.1:\d+: the port is in use/);
  await fails(start({ sendTo: { port: 0 } }), 'invalid_argument', /sendTo\.port must be/);
  await fails(start({ sendTo: 9000 }), 'invalid_argument', /sendTo must be an object/);
  const { port, url, errors$ } = await start();
  assert.is(url, `osc.udp://127.0.0.1:${port}`);
  const ended = new Promise((complete) => errors$.subscribe({ complete }));
  await own.close();
  await ended;
  await fails(start(), 'closed', /session is closed/);
  const again = await until(() => OscServer.start(session, { port }));
  await again[Symbol.asyncDispose]();
});

test.run();
