import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { TerminalParser } from '#src/input/backends/terminal/parser.js';
import { KEY_NAMES } from '#src/input/key-codes.js';
import { until } from '../support/until.ts';
import { needing } from '../support/needs.ts';
import { ROOT, runProgram } from '../support/processes.ts';

const KITTY = '\x1b[?15u\x1b[?62;c';
const [ENTER, LEAVE] = ['\x1b[>15u', '\x1b[<u'];

/** `^` is the escape byte. */
function parsed(text) {
  const seen = [];
  const parser = new TerminalParser({
    key: (code, state) => seen.push(`${state ? '+' : '-'}${KEY_NAMES.get(code)}`),
    interrupt: () => seen.push('interrupt'),
    blur: () => seen.push('blur'),
    answered() {},
  });
  for (const byte of Buffer.from(text.replaceAll('^', '\x1b'))) parser.feed(byte);
  parser.giveUp();
  return seen.join(' ');
}

const taps = (names) => names.replace(/\w+/g, '+$& -$&');

test('legacy bytes are taps of the keys that type them', () => {
  assert.is(
    parsed('aZ1!?: \r\t\x7f\x04é'),
    taps('KeyA KeyZ Digit1 Digit1 Slash Semicolon Space Enter Tab Backspace KeyD'),
  );
  assert.is(
    parsed('^[A^OD^[1;5C^[3~^[24~^OP^[[B^[Z^x^^'),
    taps('ArrowUp ArrowLeft ArrowRight Delete F12 F1 F2 Tab KeyX Escape Escape'),
  );
  assert.is(parsed('^[12;40R^[<0;5;5M^[?1;2c^[I^[99999999999999u^[1\x03'), 'interrupt');
});

test('the kitty protocol gives real releases and physical keys, with no repeats', () => {
  assert.is(parsed(`${KITTY}^[97u^[97;1:2u^[115;129u^[97;1:3u^[O`), '+KeyA +KeyS -KeyA blur');
  assert.is(
    parsed(`${KITTY}^[57441;2u^[1092:1060:97;2u^[1;1:3A^[57414u^[27u`),
    '+ShiftLeft +KeyA -ArrowUp +NumpadEnter +Escape',
  );
  assert.is(
    parsed(`${KITTY}^[99;5u^[99;69u^[1089::99;5u^[99;6u^[106::99;5u`),
    'interrupt interrupt interrupt +KeyC +KeyC',
  );
  assert.is(parsed('^[?1u^[27u'), taps('Escape'), 'a terminal may take only some of the flags');
});

test('without a terminal, the backend is refused', () => {
  const { stdout } = runProgram(
    `import { Input } from 'groovelog/input';
     const input = await Input.open({ backend: 'terminal' });
     await input.run().catch((error) => console.log(input.devices(), error.code, error.message));`,
  );
  assert.match(stdout, /^\[\] unsupported .*a terminal as standard input/);
});

const PROGRAM = `
  import { Input } from 'groovelog/input';
  const input = await Input.open({ backend: 'terminal' });
  const actions = {
    KeyC: () => input.close().then(() => console.log('raw', process.stdin.isRaw)),
    KeyX: () => process.exit(3),
    KeyU: () => setTimeout(() => { throw new Error('boom'); }),
    KeyT: () => process.kill(process.pid, 'SIGTERM'),
    KeyH: () => process.once('SIGINT', () => setTimeout(() => console.log('handled'), 20)),
    KeyP: () => setTimeout(() => { console.log('polling'); for (;;) input.drain(); }),
    KeyL: () => setTimeout(() => { console.log('stuck'); for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0); }),
  };
  input.listen(({ code, pressed }) => {
    if (pressed) actions[code]?.();
    console.log((pressed ? '+' : '-') + code);
  });
  await input.run();
  console.log('listening');`;

/** Runs the program on a real pseudo-terminal, whose other end is played here. */
async function onTerminal(answer, play) {
  const command = `trap : INT; '${process.execPath}' --input-type=module -e "$PROGRAM"; echo status $?; stty -a`;
  const env = { ...process.env, PROGRAM, SHELL: '/bin/sh' };
  const child = spawn('script', ['-qec', command, '/dev/null'], {
    cwd: ROOT,
    env,
    timeout: 30_000,
  });
  const closed = once(child, 'close');
  let screen = '';
  child.stdout.on('data', (text) => (screen += text));
  const type = async (text, reply = '') => {
    child.stdin.write(text);
    await until(() => screen.includes(reply), JSON.stringify(reply));
  };
  await type('', '\x1b[c');
  await type(answer, 'listening');
  await play(type);
  await closed;
  assert.match(screen, / icanon .* echo /s, 'the terminal is cooked again');
  assert.ok(screen.split(ENTER).length === screen.split(LEAVE).length && screen.includes(ENTER));
  return { screen, status: Number(/status (\d+)/.exec(screen)[1]) };
}

const inTerminal = needing(test, 'linux', 'script');

inTerminal('keys come from a terminal, with the protocol and without', async () => {
  const [kitty, mute] = await Promise.all([
    onTerminal(KITTY, async (type) => {
      await type('\x1b[97u\x1b[115', '+KeyA');
      await type('u\x1b[97;1:3u\x1b[O\x1b[99u');
    }),
    onTerminal('', async (type) => {
      await type('a\x1b', '-Escape');
      await type('c');
    }),
  ]);
  const keys = ({ screen }) => screen.match(/[+-](Key.|Escape)/g).join(' ');
  assert.is(keys(kitty), '+KeyA +KeyS -KeyA -KeyS +KeyC');
  assert.is(keys(mute), taps('KeyA Escape KeyC'));
  assert.match(kitty.screen, /raw false\s+status 0/);
});

inTerminal('the terminal is given back however the program ends', async () => {
  const pause = () => new Promise((resolve) => setTimeout(resolve, 1200));
  const endings = [
    [3, (type) => type('x')],
    [1, (type) => type('u')],
    [143, (type) => type('t')],
    [130, (type) => type('\x1b[99;5u')],
    [130, (type) => type('p', 'polling').then(() => type('\x03'))],
    [
      130,
      async (type) => {
        await type('h\x03', 'handled');
        await type('a', '+KeyA');
        await type('\x03');
      },
    ],
    [
      137,
      async (type) => {
        await type('l', 'stuck');
        await type('\x03').then(pause);
        await type('\x03');
      },
    ],
  ];
  const runs = await Promise.all(endings.map(([, play]) => onTerminal(KITTY, play)));
  assert.equal(
    runs.map(({ status }) => status),
    endings.map(([status]) => status),
  );
});

test.run();
