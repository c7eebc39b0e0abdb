import * as fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Input, MidiOutput, now } from 'groovelog/input';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { reassembling } from '#src/input/backends/relay.js';
import { MidiParser } from '#src/input/midi/parser.js';
import { fails } from '../support/fails.ts';
import { brief, fifo, helpersOf, inputEvents, watch } from '../support/input.ts';
import { until } from '../support/until.ts';
import { needing } from '../support/needs.ts';
import { ROOT } from '../support/processes.ts';
import { scratch } from '../support/scratch.ts';

const onLinux = needing(test, 'linux');
const fake = { midiDriver: `${ROOT}test/support/fake-midi.cjs` };

function ports(...names) {
  const folder = (process.env.FAKE_MIDI = scratch());
  const path = (name) => join(folder, name);
  for (const name of names) fs.writeFileSync(path(name), '');
  const lines = (name) => fs.readFileSync(path(name), 'utf8').split('\n').slice(0, -1);
  return {
    path,
    play: (name, ...messages) => fs.appendFileSync(path(name), `${messages.join('\n')}\n`),
    heard: (name) => lines(name).map((line) => line.split(' ')[0]),
    times: (name) => lines(name).map((line) => Number(line.split(' ')[1])),
  };
}

function parsed(hex) {
  const events = [];
  const parser = new MidiParser('port', ({ time: _time, device: _device, ...rest }) =>
    events.push(rest),
  );
  for (const byte of Buffer.from(hex.replaceAll(' ', ''), 'hex')) parser.feed(byte, 0);
  return events;
}

test('every channel message is decoded, with running status and clock bytes in between', () => {
  const note = { type: 'note', channel: 1, pitch: 60 };
  assert.equal(
    parsed('3c40 913cf864 3c00 813c20 f20102 a23c05 d306 c407 e50000 0040 7f7f f07df801f7'),
    [
      { ...note, velocity: 100, pressed: true },
      { ...note, velocity: 0, pressed: false },
      { ...note, velocity: 32, pressed: false },
      { type: 'pressure', channel: 2, value: 5, pitch: 60 },
      { type: 'pressure', channel: 3, value: 6 },
      { type: 'program', channel: 4, program: 7 },
      ...[-8192, 0, 8191].map((value) => ({ type: 'bend', channel: 5, value })),
      { type: 'sysex', data: Uint8Array.of(0xf0, 0x7d, 1, 0xf7) },
    ],
  );
  assert.equal(parsed('f07d01 903c f7 40'), [], 'messages that are cut short are dropped');
});

test('controllers 32 to 63 refine 0 to 31 on their channel, once those have been sent', () => {
  const seen = parsed('b02705 b00740 b02705 b12706 b00741 b0477f').map(
    ({ controller, value, fine }) => `${controller} ${value} ${fine}`,
  );
  assert.equal(seen, [
    '39 5 640',
    '7 64 8192',
    '7 64 8197',
    '39 6 768',
    '7 65 8320',
    '71 127 16256',
  ]);
});

test("a child's records survive being cut anywhere", () => {
  const values = Float64Array.from({ length: 3000 }, (_, i) => i * Math.PI);
  const bytes = Buffer.from(values.buffer);
  const property = fc.property(fc.array(fc.nat(bytes.length)), (cuts) => {
    const seen = [];
    const take = reassembling((part, records) => seen.push(...part.subarray(0, 5 * records)));
    const ends = [0, ...cuts.sort((a, b) => a - b), bytes.length];
    ends.slice(1).forEach((end, i) => take(bytes.subarray(ends[i], end)));
    return seen.length === values.length && seen.every((value, i) => value === values[i]);
  });
  fc.assert(property, { seed: 7, numRuns: 30 });
});

onLinux('MIDI works alone, and a port may be virtual, go and come back', async () => {
  const { play, path } = ports('Pad', 'Pad~');
  const input = await Input.open({ backend: 'pushed', ...fake });
  const listed = input.midiPorts();
  assert.equal(listed, [
    { id: 'Pad', name: 'Pad' },
    { id: 'Pad #2', name: 'Pad' },
  ]);
  input.configure({ midiPorts: [listed[1], { virtual: 'Game' }] });
  await input.run();
  const { next, briefs, errors } = watch(input);

  const before = now();
  play('Pad', '903d64');
  play('Pad~', '993c64');
  const [{ time, ...note }] = await next(1);
  assert.ok(before <= time && time <= now());
  assert.equal(note, {
    type: 'note',
    device: 'Pad #2',
    channel: 9,
    pitch: 60,
    velocity: 100,
    pressed: true,
  });

  const dump = (length) =>
    Buffer.from([0xf0, ...Array.from({ length: length - 2 }, (_, i) => i % 128), 0xf7]);
  play('Game', dump(65_537).toString('hex'), dump(65_536).toString('hex'));
  const [sysex] = await next(1);
  assert.ok(sysex.device === 'Game' && dump(65_536).equals(sysex.data));
  assert.match(errors.shift().message, /from "Game" was dropped: it has over 65536 bytes/);

  fs.rmSync(path('Pad~'));
  assert.is(await briefs(1), '-60');
  await until(() => errors.length > 0);
  assert.match(errors[0].message, /"Pad #2" has gone/);
  play('Pad~', '903e01');
  assert.is(await briefs(1), '+62');
  await input.close();
  assert.equal(helpersOf(process.pid), []);
});

onLinux('a flush merges the two lanes by time, and a crashed process is replaced', async () => {
  const { play, path: portPath } = ports('Pad');
  const path = fifo();
  const input = await Input.open({ backend: 'evdev', capacity: 16, ...fake });
  input.configure({ devices: [path], midiPorts: ['Pad'] });
  await input.run();
  const { events, briefs, errors } = watch(input);
  const fd = fs.openSync(path, 'w');
  // The event loop does not turn here. A lane that has dropped something has all the rest waiting.
  fs.writeSync(fd, inputEvents(now(), [1, 30, 1]));
  play('Pad', '903c64', ...Array(16).fill('f8'));
  fs.writeSync(fd, inputEvents(now() + 6e7, [1, 30, 0], ...Array(15).fill([0, 3, 0])));
  const limit = Date.now() + 20_000;
  while (Date.now() < limit && !(input.stats().dropped.midi && input.stats().dropped.devices));
  input.flush();
  assert.equal(events.splice(0).map(brief), ['+KeyA', '+60', '-60', '-KeyA']);

  errors.length = 0;
  play('Pad', '903d64');
  assert.is(await briefs(1), '+61');
  fs.writeFileSync(portPath('Pad'), '903e64\n');
  process.kill(helpersOf(process.pid)[0], 'SIGKILL');
  assert.is(await briefs(2), '-61, +62', 'only a new process reads the file from its start');
  assert.equal(
    errors.map(({ message }) => message),
    ['the MIDI input lost its process (SIGKILL); starting it again'],
  );
  await input.close();
});

onLinux('what cannot be opened is named, with what to do', async () => {
  ports('Busy');
  const input = await Input.open({ backend: 'pushed', ...fake });
  input.configure({ midiPorts: ['Piano'] });
  await fails(input.run(), 'not_found', /no MIDI port "Piano"; the ports are: "Busy"/);
  assert.is(input.state, 'ready');
  await fails(MidiOutput.open('Busy', fake), 'backend_error', /another program may hold it/);

  const absent = { midiDriver: '@julusian/absent' };
  const bare = await Input.open({ backend: 'pushed', ...absent });
  const command = /npm install @julusian\/absent/;
  await fails(() => bare.midiPorts(), 'unsupported', command);
  await fails(() => bare.configure({ midiPorts: ['x'] }), 'unsupported', command);
  await fails(MidiOutput.open('x', absent), 'unsupported', command);
  const real = fs.existsSync('/dev/snd/seq')
    ? ['not_found', /no MIDI port/]
    : ['unsupported', /modprobe|libasound/];
  await fails(MidiOutput.open('no such port'), ...real);
  assert.equal(helpersOf(process.pid), []);
});

onLinux('an output sends each kind of message, at its time, and ends its notes', async () => {
  const { heard, times, path } = ports();
  const output = await MidiOutput.open({ virtual: 'Synth' }, fake);
  const take = async () => {
    await output.finished();
    const taken = [heard('Synth'), times('Synth')];
    fs.truncateSync(path('Synth'));
    return taken;
  };
  output.noteOn(9, 60);
  output.noteOff(9, 60);
  output.program(0, 5);
  output.controller(0, 7, 127);
  output.pitchBend(1, -1);
  output.sysex(Uint8Array.of(0xf0, 0x7d, 0xf7));
  output.send([0xfa]);
  assert.equal((await take())[0], ['993c64', '893c40', 'c005', 'b0077f', 'e17f3f', 'f07df7', 'fa']);

  const start = now() + 300_000;
  const offsets = [30_000, 0, 30_000, 500];
  offsets.forEach((offset, program) => output.program(0, program, { time: start + offset }));
  const [order, sentAt] = await take();
  assert.equal(order, ['c001', 'c003', 'c000', 'c002']);
  offsets.sort((a, b) => a - b).forEach((offset, i) => assert.ok(sentAt[i] >= start + offset - 2));

  output.noteOn(0, 61, 64);
  output.noteOn(0, 62, 64, { time: now() + 1e12 });
  output.panic();
  const [panic] = await take();
  assert.equal(panic.slice(0, 5), ['903d40', '803d00', 'b04000', 'b07b00', 'b07800']);
  assert.equal([panic.length, panic.at(-1)], [50, 'bf7800']);

  await fails(() => output.noteOn(0, 128), 'invalid_argument', /pitch must be/);
  await fails(() => output.noteOn(16, 1), 'invalid_argument', /channel must be/);
  await fails(() => output.send([0x90, 60, 200]), 'invalid_argument', /one whole message/);
  await fails(() => output.sysex([0xf0, 1]), 'invalid_argument', /0xF0 to 0xF7/);
  output.controller(2, 64, 127);
  output.noteOn(0, 63, 64);
  output.noteOff(0, 63, { time: now() + 1e9 });
  await Promise.all([output.close(), output.finished()]);
  assert.equal(heard('Synth'), ['b2407f', '903f40', 'b24000', '803f00']);
  await fails(() => output.noteOn(0, 60), 'closed', /is closed/);
  assert.equal(helpersOf(process.pid), []);
});

onLinux('an output refuses a backlog past its limit, and says when its process dies', async () => {
  ports('Synth');
  const output = await MidiOutput.open(MidiOutput.ports(fake)[0], fake);
  const errors = [];
  output.errors$.subscribe((error) => errors.push(error));
  output.noteOn(0, 60, 64, { time: now() + 1e9 });
  const later = { time: now() + 1e9 };
  for (let i = 1; i < 65_536; i++) output.send([0xf8], later);
  await fails(() => output.send([0xf8]), 'out_of_range', /65536 MIDI messages are waiting/);
  process.kill(helpersOf(process.pid)[0], 'SIGKILL');
  const error = await fails(output.finished(), 'backend_error', /lost its process/);
  assert.equal(errors, [error]);
  await fails(() => output.noteOn(0, 60), 'backend_error', /lost its process/);
  await output.close();
});

test.run();
