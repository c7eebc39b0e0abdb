import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Input, now } from 'groovelog/input';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { fifo, helpersOf, isAlive, startHost, watch } from '../support/input.ts';
import { until } from '../support/until.ts';
import { needing } from '../support/needs.ts';
import { ROOT } from '../support/processes.ts';
import { scratch } from '../support/scratch.ts';

const underX = needing(test, 'linux', 'xvfb', 'xdotool');
const xdotool = (words) => execFileSync('xdotool', words.split(' '));
let server;

async function spawnServer(...more) {
  const args = ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', '-screen', '0', '320x240x8'];
  const child = spawn('Xvfb', [...args, ...more], { stdio: ['ignore', 'pipe', 'ignore'] });
  process.env.DISPLAY = `:${parseInt((await once(child.stdout, 'data'))[0])}`;
  return child;
}

const startServer = async () => (server ??= await spawnServer());

test.after(() => server?.kill());

needing(test, 'linux')('with no display, the error says what to do', async () => {
  delete process.env.DISPLAY;
  await fails((await Input.open({ backend: 'uiohook' })).run(), 'unsupported', /set DISPLAY/);
});

needing(
  test,
  'linux',
  'xvfb',
)('a display that refuses the hook gives an error, and leaves no process', async () => {
  const refusing = await spawnServer('-extension', 'RECORD');
  const input = await Input.open({ backend: 'uiohook' });
  await fails(input.run(), 'backend_error', /may use the X11 display/).finally(() =>
    refusing.kill(),
  );
  await once(refusing, 'close');
  assert.equal([input.state, helpersOf(process.pid)], ['ready', []]);
});

/** How a host ends, what makes it, and its status or signal. */
const ENDINGS = [
  ['process.exit()', (child) => child.stdin.end('process.exit(3)'), 3],
  ['an uncaught exception', (child) => child.stdin.end('throw new Error("boom")'), 1],
  ['Ctrl-C', (child) => process.kill(-child.pid, 'SIGINT'), 'SIGINT'],
  ['its last listener leaving', (child) => child.stdin.end('subscription.unsubscribe()'), 0],
];

underX(
  'however a host ends, it ends normally, in silence, with no orphan or stuck note',
  async () => {
    await startServer();
    const typist = spawn('xdotool', ['key', '--delay', '4', '--repeat', '20000', 'a']);
    const trial = async ([name, end, expected]) => {
      const FAKE_MIDI = scratch();
      const host = startHost(
        `import { Input, MidiOutput } from 'groovelog/input';
       const fake = { midiDriver: '${ROOT}test/support/fake-midi.cjs' };
       const [input, evdev] = await Promise.all([Input.open({ backend: 'uiohook' }), Input.open({ backend: 'evdev' })]);
       evdev.configure({ devices: ['${fifo()}'] });
       const [output] = await Promise.all([MidiOutput.open({ virtual: 'Synth' }, fake), input.run(), evdev.run()]);
       output.noteOn(0, 60, 64);
       let count = 0;
       const subscription = input.events$.subscribe(() => ++count === 5 && console.log('hearing'));
       process.stdin.on('data', (code) => eval(String(code)));`,
        { FAKE_MIDI },
      );
      await until(() => host.stdout || host.stderr);
      const helpers = helpersOf(host.child.pid);
      assert.is(helpers.length, 2, host.stderr);
      end(host.child);
      const [status, signal] = await host.ended;
      assert.equal([status ?? signal, host.stdout], [expected, 'hearing\n'], name);
      assert.match(host.stderr, status === 1 ? /Error: boom\n( +at .*\n)+\nNode.js \S+\n$/ : /^$/);
      await until(() => !helpers.some(isAlive));
      assert.match(readFileSync(join(FAKE_MIDI, 'Synth'), 'utf8'), /^903c40 \d+\n803c00 \d+\n$/);
    };
    await Promise.all(ENDINGS.map(trial)).finally(() => typist.kill());
    await once(typist, 'close');
    xdotool('keyup a');
  },
);

underX('keys, buttons, wheels and movement come from X, until the server goes', async () => {
  await startServer();
  const input = await Input.open({ backend: 'uiohook' });
  await input.run();
  const { next, briefs, errors } = watch(input);
  const before = now();
  xdotool('key a');
  const [{ time, ...event }] = await next(2);
  assert.equal(event, { type: 'key', device: 'keyboard', code: 'KeyA', pressed: true });
  assert.ok(before <= time && time <= now());

  // X numbers a key as Linux does, plus 8.
  const keys = {
    Escape: 1,
    Space: 57,
    F12: 88,
    Numpad7: 71,
    NumpadEnter: 96,
    ControlRight: 97,
    NumpadDivide: 98,
    AltRight: 100,
    Home: 102,
    ArrowUp: 103,
    ArrowLeft: 105,
    PageDown: 109,
    Delete: 111,
    MetaLeft: 125,
  };
  xdotool(
    `key --delay 1 ${Object.values(keys)
      .map((code) => String(code + 8).padStart(2, '0'))
      .join(' ')}`,
  );
  const taps = (names) => names.map((name) => `+${name}, -${name}`).join(', ');
  assert.is(await briefs(28), taps(Object.keys(keys)));

  xdotool([1, 2, 3, 8, 9, 4, 5, 7].map((button) => `click --delay 1 ${button}`).join(' '));
  const buttons = taps(['left', 'middle', 'right', 'back', 'forward']);
  assert.is(await briefs(13), `${buttons}, wheel 0 -1, wheel 0 1, wheel 1 0`);
  xdotool('mousemove_relative 1 1 mousemove_relative -- 7 -5');
  assert.is(await briefs(1), 'move 7 -5');

  // The server starts to repeat a key after 660 ms.
  xdotool('keydown s sleep 0.85 key d keydown f');
  assert.is(await briefs(4), '+KeyS, +KeyD, -KeyD, +KeyF');
  server.kill();
  assert.is(await briefs(2), '-KeyS, -KeyF');
  await until(() => errors.at(-1)?.message.endsWith('giving up'));
  assert.equal([errors.length, input.state], [4, 'running']);
  await input.close();
  assert.equal(helpersOf(process.pid), []);
});

test.run();
