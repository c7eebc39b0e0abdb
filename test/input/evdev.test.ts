import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { Input, now } from 'groovelog/input';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { listDevices } from '#src/input/backends/evdev/backend.js';
import { KEY_NAMES } from '#src/input/key-codes.js';
import { fails } from '../support/fails.ts';
import { brief, fifo, inputEvents, watch } from '../support/input.ts';
import { until } from '../support/until.ts';
import { needing } from '../support/needs.ts';
import { ROOT, runProgram, runSteadily } from '../support/processes.ts';
import { scratch } from '../support/scratch.ts';

const onLinux = needing(test, 'linux');
const [REPORT, DROPPED] = [
  [0, 0, 0],
  [0, 3, 0],
];
const [A, B, S] = [30, 48, 31];
const key = (code, value) => [1, code, value];
const rel = (code, value) => [2, code, value];

async function plugIn(count = 1, options = {}) {
  const paths = Array.from({ length: count }, () => fifo());
  const input = await Input.open({ backend: 'evdev', ...options });
  input.configure({ devices: paths });
  await input.run();
  const fds = paths.map((path) => fs.openSync(path, 'w'));
  const send = (time, ...events) => fs.writeSync(fds[0], inputEvents(time, ...events));
  return { input, paths, fds, send, ...watch(input) };
}

for (const backend of ['native', 'js']) {
  const each = needing(test, 'linux', ...(backend === 'native' ? ['native'] : []));
  each(`${backend}: keys, buttons, wheels and movement come through a FIFO`, async () => {
    process.env.GROOVELOG_BACKEND = backend;
    const { input, paths, fds, send, next, briefs, errors } = await plugIn(2);
    delete process.env.GROOVELOG_BACKEND;
    send(5_000_001, [4, 4, 0x70004], key(A, 1), REPORT, key(A, 2), REPORT);
    send(9_999_999_999, key(A, 0), REPORT);
    const event = { type: 'key', device: paths[0], code: 'KeyA' };
    assert.equal(await next(2), [
      { ...event, time: 5_000_001, pressed: true },
      { ...event, time: 9_999_999_999, pressed: false },
    ]);

    send(1, key(0x111, 1), rel(0, 3), rel(1, -4), rel(0, 2), REPORT, key(0x111, 0), key(0x14a, 1));
    send(2, rel(8, 1), REPORT, rel(6, 2), REPORT, rel(11, -30), REPORT, rel(11, -90), rel(8, -1));
    send(3, REPORT, key(0x120, 1), key(0x120, 0), key(0xffff, 1), rel(999, 1), key(S, 0), REPORT);
    const wheels = 'wheel 0 -1, wheel 2 0, wheel 0 0.25, wheel 0 0.75';
    const unnamed = '+Unidentified288, -Unidentified288';
    assert.is(await briefs(9), `+right, move 5 -4, -right, ${wheels}, ${unnamed}`);

    // A pipe may cut an event anywhere.
    const bytes = inputEvents(4, key(A, 1), key(B, 1), REPORT);
    fs.writeSync(fds[0], bytes.subarray(0, 41));
    assert.is(await briefs(1), '+KeyA');
    fs.writeSync(fds[0], bytes.subarray(41));
    assert.is(await briefs(1), '+KeyB');

    send(5, rel(0, 7), DROPPED, key(S, 1), rel(0, 9), REPORT, rel(1, 1), key(S, 1), REPORT);
    assert.is(await briefs(4), '-KeyA, -KeyB, +KeyS, move 0 1');
    assert.is(input.stats().dropped.kernel, 1);

    const before = now();
    fs.writeSync(fds[1], inputEvents(Date.now() * 1000, key(B, 1), REPORT));
    const [{ time }] = await next(1);
    assert.ok(time > before - 5000 && time < now() + 5000, 'a wall-clock stamp is converted');

    fs.closeSync(fds[0]);
    assert.is(await briefs(1), '-KeyS');
    await until(() => errors.length > 0);
    assert.equal([errors[0].code, errors[0].message.includes(paths[0])], ['io_error', true]);
    fs.writeSync(fds[1], inputEvents(6, key(B, 0), REPORT));
    assert.is(await briefs(1), '-KeyB', 'the other device goes on');
    await input.close();
    assert.throws(() => fs.writeSync(fds[1], 'x'), /EPIPE/, 'the device is closed');
  });
}

const moves = (count) => Array.from({ length: count }, (_, i) => [rel(0, i + 1), REPORT]).flat();

onLinux('a burst arrives whole and in order, with no turn of the event loop', async () => {
  const { input, send } = await plugIn();
  send(1, ...moves(20_000));
  const seen = [];
  for (const limit = Date.now() + 20_000; seen.length < 20_000 && Date.now() < limit;) {
    seen.push(...input.drain());
  }
  assert.ok(seen.length === 20_000 && seen.every(({ dx }, i) => dx === i + 1));
  assert.equal(input.stats().dropped, { devices: 0, midi: 0, drain: 0, kernel: 0 });
  await input.close();
});

onLinux('an overflow is counted and reported, and leaves no key stuck', async () => {
  const { input, send, next, errors } = await plugIn(1, { capacity: 16 });
  send(1, key(A, 1), ...moves(99), key(A, 0), REPORT);
  for (const limit = Date.now() + 20_000; input.stats().dropped.devices < 85;) {
    assert.ok(Date.now() < limit);
  }
  const seen = (await next(17)).map(brief);
  assert.equal([seen.length, seen[0], seen[15], seen[16]], [17, '+KeyA', 'move 15 0', '-KeyA']);
  assert.match(errors[0].message, /^85 input events were dropped/);
  await input.close();
});

onLinux('a failed run leaves the input ready, and a close may come during the start', async () => {
  const input = await Input.open({ backend: 'evdev' });
  const path = fifo();
  input.configure({ devices: [path, `${path}9`] });
  await fails(input.run(), 'not_found', /cannot open the input device .*event09/);
  assert.is(input.state, 'ready');
  const isRead = () => fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK);
  assert.throws(isRead, /ENXIO/);
  input.configure({ devices: [dirname(path)] });
  await fails(input.run(), 'io_error', /it is a folder/);
  input.configure({ devices: [path] });
  await Promise.all([fails(input.run(), 'closed', /closed/), input.close()]);
  assert.throws(isRead, /ENXIO/);
});

onLinux('without permission, the error says what to do', async () => {
  const path = fifo();
  const input = await Input.open({ backend: 'evdev' });
  input.configure({ devices: [path] });
  fs.chmodSync(path, 0);
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(65534);
  try {
    await fails(input.run(), 'io_error', /no permission to read .*usermod -aG input/);
    await fails(() => listDevices(dirname(path)), 'io_error', /usermod -aG input/);
  } finally {
    if (isRoot) process.seteuid(0);
  }
});

onLinux('where the ioctls fail, sysfs names and sorts the devices', () => {
  const [folder, sysfs] = [scratch(), scratch()];
  const add = (node, name, keys, axes) => {
    fifo(join(folder, node));
    const device = join(sysfs, node, 'device');
    fs.mkdirSync(join(device, 'capabilities'), { recursive: true });
    const files = { name, 'capabilities/key': keys, 'capabilities/rel': axes };
    for (const file in files) fs.writeFileSync(join(device, file), `${files[file]}\n`);
  };
  add('event10', 'Mouse', '1f0000 0 0 0 0', '903');
  add('event2', 'Keys', '1 fffffffffffffffe', '0');
  add('event3', 'Power Button', '10000000000000 0', '0');
  add('mouse0', 'Not evdev', '0', '0');
  assert.equal(listDevices(folder, sysfs), [
    { id: join(folder, 'event2'), name: 'Keys', type: 'keyboard' },
    { id: join(folder, 'event3'), name: 'Power Button', type: 'unknown' },
    { id: join(folder, 'event10'), name: 'Mouse', type: 'mouse' },
  ]);
  assert.equal(listDevices(join(folder, 'none')), []);
});

const withIoctls = needing(test, 'linux', 'native', 'compiler');

withIoctls(
  'the ioctls set the clock, describe a device, and mend its keys after SYN_DROPPED',
  () => {
    const [library, path] = [scratch('evdev.so'), fifo()];
    execFileSync('g++', ['-shared', '-fPIC', '-o', library, `${ROOT}test/support/fake-evdev.cc`]);
    const bytes = inputEvents(7, key(A, 1), REPORT, DROPPED, key(S, 1), REPORT);
    const { stdout, stderr } = runProgram(
      `import { openSync, writeSync } from 'node:fs';
     import { Input } from 'groovelog/input';
     import { listDevices } from '#src/input/backends/evdev/backend.js';
     const [device] = listDevices(process.argv[1]);
     const input = await Input.open({ backend: 'evdev' });
     input.configure({ devices: [device] });
     await input.run();
     console.log(device.name, device.type);
     input.listen(({ code, pressed }) => (console.log(code, pressed), code === 'KeyB' && input.close()));
     writeSync(openSync(device.id, 'w'), process.argv[2], null, 'hex');`,
      [dirname(path), bytes.toString('hex')],
      { LD_PRELOAD: library },
    );
    const keys = 'KeyA true\nKeyA false\nKeyB true\n';
    assert.is(stdout + stderr, `monotonic: 1\nTastatur ü keyboard\n${keys}`);
  },
);

withIoctls("key names agree with the kernel's header", () => {
  const header = fs.readFileSync('/usr/include/linux/input-event-codes.h', 'utf8');
  const named = new Map(
    Array.from(header.matchAll(/define KEY_(\w+)\s+(\d+)\b/g), (m) => [m[1], +m[2]]),
  );
  let agreed = 0;
  for (const [code, name] of KEY_NAMES) {
    const kernel = name
      .replace(/^(Key|Digit|Arrow|Audio)/, '')
      .replace('Numpad', 'KP')
      .replace(/(.+)(Left|Right)$/, '$2$1')
      .replace('Control', 'Ctrl')
      .toUpperCase();
    if (!named.has(kernel)) continue;
    assert.is(code, named.get(kernel), name);
    agreed++;
  }
  assert.ok(agreed > 110, `${agreed}`);
});

needing(
  test,
  'linux',
  'native',
)("the worker's loop allocates nothing for an event", () => {
  const path = scratch('recording');
  const round = inputEvents(9e9, key(A, 1), REPORT, key(A, 0), rel(0, 5), rel(8, 1), REPORT);
  fs.writeFileSync(path, Buffer.concat(Array.from({ length: 100_000 }, () => round)));
  const { stdout, stderr } = runSteadily(
    `import { openSync } from 'node:fs';
     import { getHeapStatistics } from 'node:v8';
     import { Ring } from '#src/actors/ring.js';
     import { readEvdev } from '#src/input/backends/evdev/read.js';
     import { Batch } from '#src/input/records.js';
     const ring = Ring.create('float64', 5, 2 ** 19);
     const sizes = [];
     let commits = 0;
     const batch = new Batch((values, records) => {
       ring.write(values, records);
       if (++commits % 100 === 0) sizes.push([getHeapStatistics().used_heap_size, ring.length]);
     });
     const devices = [{ path: 'recording', fd: openSync(process.argv[1]) }];
     readEvdev({ devices }, { batch, report() {}, stop: new Int32Array(new SharedArrayBuffer(4)) });
     const rates = sizes.slice(1).map(([size, count], i) => (size - sizes[i][0]) / (count - sizes[i][1]));
     console.log(ring.length, Math.min(...rates.filter((rate) => rate >= 0)));`,
    [path],
  );
  const [records, bytes] = stdout.split(' ').map(Number);
  assert.is(records, 400_001, stderr);
  // Node 24's own `readSync` makes it 1.7. A boxed number for just one of the four records would add 4.
  const most = process.versions.node.startsWith('20.') ? 1 : 2.5;
  assert.ok(bytes < most, `${bytes} bytes an event`);
});

test.run();
