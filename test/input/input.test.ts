import { Input, now } from 'groovelog/input';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { brief, watch } from '../support/input.ts';
import { runProgram } from '../support/processes.ts';

async function running(options = {}) {
  const input = await Input.open({ backend: 'pushed', ...options });
  await input.run();
  return input;
}

const key = (code, time) => ({ type: 'key', code, pressed: true, time });

test('an input goes through its four states, and refuses what does not fit them', async () => {
  const input = await Input.open({ backend: 'pushed' });
  let completions = 0;
  input.events$.subscribe({ complete: () => completions++ });
  assert.is(input.state, 'configuring');
  await fails(
    () => input.configure({ devices: ['x'] }),
    'not_found',
    /no device "x"; it has: none/,
  );
  assert.is(input.state, 'configuring');
  input.configure({ devices: input.devices(), midiPorts: [] });
  assert.is(input.state, 'ready');
  await fails(() => input.push(key('KeyA')), 'invalid_argument', /call run\(\) first/);
  await Promise.all([input.run(), input.run()]);
  assert.is(input.state, 'running');
  await fails(() => input.configure(), 'invalid_argument', /running input/);
  input.push(key('KeyA'));
  await Promise.all([input.close(), input[Symbol.asyncDispose]()]);
  assert.is(input.state, 'dead');
  input.errors$.subscribe({ complete: () => completions++ });
  assert.is(completions, 2);
  assert.equal(input.drain().map(brief), ['+KeyA']);
  for (const call of ['run', 'configure', 'devices', 'midiPorts', 'push']) {
    await fails(() => input[call](), 'closed', /is closed/);
  }
});

test('bad options, selections and events are refused by field', async () => {
  await fails(Input.open({ backend: 'wayland' }), 'invalid_argument', /backend must be one of/);
  await fails(Input.open({ capacity: 2 ** 30 }), 'invalid_argument', /capacity/);
  const idle = await Input.open({ backend: 'pushed' });
  await fails(() => idle.configure({ devices: [7] }), 'invalid_argument', /devices\[0\]/);
  await fails(
    () => idle.configure({ midiPorts: [{ virtual: '' }] }),
    'invalid_argument',
    /virtual/,
  );
  const input = await running();
  for (const [event, pattern] of [
    [null, /must be an object/],
    [{ type: 'toString' }, /type must be one of/],
    [{ type: 'key', code: 'KeyA' }, /pressed is missing/],
    [key('KeyA', 1.5), /time must be an integer/],
    [{ type: 'note', pitch: 128, pressed: true }, /pitch/],
    [{ type: 'move', dx: NaN, dy: 0 }, /dx/],
    [{ type: 'midimessage', data: [0x90, 60] }, /one whole message/],
    [{ type: 'sysex', data: [0xf0, 0x80, 0xf7] }, /0xF0 to 0xF7/],
  ]) {
    await fails(() => input.push(event), 'invalid_argument', pattern);
  }
  assert.equal(input.drain(), []);
});

test('a pushed event gets the fields that it lacks', async () => {
  const input = await running();
  const before = now();
  input.push(key('KeyA'));
  const [{ time }] = input.drain();
  assert.ok(before <= time && time <= now());
  input.push({ type: 'note', pitch: 60, pressed: true, time: 5 });
  input.push({ type: 'note', pitch: 60, pressed: true, velocity: 0, channel: 2, time: 6 });
  input.push({ type: 'controller', controller: 7, value: 2, time: 7, device: 'desk' });
  const note = { type: 'note', device: 'pushed', pitch: 60 };
  assert.equal(input.drain(), [
    { ...note, time: 5, channel: 0, velocity: 64, pressed: true },
    { ...note, time: 6, channel: 2, velocity: 0, pressed: false },
    { type: 'controller', time: 7, device: 'desk', channel: 0, controller: 7, value: 2, fine: 256 },
  ]);
});

test("the DOM's and Electron's events are taken as they are, and a blur releases", async () => {
  const input = await running();
  for (const event of [
    { type: 'keydown', code: 'KeyD', key: 'd', repeat: false },
    { type: 'keydown', code: 'KeyD', repeat: true },
    { type: 'keydown', code: '' },
    { type: 'keyDown', code: 'KeyF', isAutoRepeat: false },
    { type: 'keyDown', code: 'KeyF', isAutoRepeat: true },
    { type: 'keyUp', code: 'KeyF' },
    { type: 'mousedown', button: 1 },
    { type: 'mouseup', button: 9 },
    { type: 'mousemove', movementX: 3, movementY: -1 },
    { type: 'wheel', deltaX: 0, deltaY: -6, deltaMode: 1 },
    { type: 'midimessage', data: Uint8Array.of(0x90, 60, 99) },
    { type: 'blur' },
    { type: 'blur' },
  ]) {
    input.push(event);
  }
  const expected = '+KeyD, +KeyF, -KeyF, +middle, move 3 -1, wheel 0 -2, +60, -KeyD, -middle, -60';
  assert.is(input.drain().map(brief).join(', '), expected);

  const before = now();
  const event = Object.assign(new Event('keydown'), { code: 'KeyJ' });
  const after = now();
  await new Promise((resolve) => setTimeout(resolve, 200));
  input.push(event);
  const [{ time }] = input.drain();
  assert.ok(time >= before - 2 && time < after + 150_000, 'it keeps the time of its making');
});

test('listeners come first, see one order, and cannot break each other', async () => {
  const input = await running();
  const seen = [];
  input.events$.subscribe(({ code }) => seen.push(`stream ${code}`));
  const leave = input.listen(({ code }) => {
    if (code === 'A') input.push(key('B'));
    else leave();
    throw new Error('a faulty listener');
  });
  input.listen(({ code }) => seen.push(`listener ${code}`));
  const { errors } = watch(input);
  input.push(key('A'));
  input.push(key('C'));
  assert.equal(
    seen,
    ['A', 'B', 'C'].flatMap((code) => [`listener ${code}`, `stream ${code}`]),
  );
  assert.equal(
    errors.map(({ message }) => message),
    ['a faulty listener', 'a faulty listener'],
  );
  assert.is(input.drain().length, 3);
});

test('drain keeps the latest events, and only a program that drains can miss any', async () => {
  const input = await running({ capacity: 16 });
  for (let time = 0; time < 100; time++) input.push(key('KeyA', time));
  const dropped = { devices: 0, midi: 0, drain: 0, kernel: 0 };
  assert.equal(input.stats(), { events: 100, errors: 0, dropped });
  assert.equal(
    input.drain().map(({ time }) => time),
    Array.from({ length: 16 }, (_, i) => 84 + i),
  );
  assert.is(input.stats().dropped.drain, 84);
  assert.equal(input.drain(), []);
});

test('with no arguments it runs quietly anywhere, and loads no rxjs', () => {
  const { status, stdout, stderr } = runProgram(
    `import { createRequire } from 'node:module';
     import { Input, MidiOutput } from 'groovelog/input';
     const input = await Input.open();
     input.configure({ devices: input.devices(), midiPorts: input.midiPorts() });
     await input.run();
     const loaded = Object.keys(createRequire(import.meta.url).cache);
     console.log(input.state, Array.isArray(MidiOutput.ports()), loaded.some((path) => /rxjs|midi|uiohook/.test(path)));`,
    [],
    { DISPLAY: '' },
  );
  assert.equal([status, stdout, stderr], [0, 'running true false\n', '']);
});

test.run();
