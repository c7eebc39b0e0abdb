import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { NreplClient } from 'groovelog/live';
import { readScore } from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { placesOf } from '../support/live.js';
import { needing } from '../support/needs.js';
import { CLI, groovelog, ROOT } from '../support/processes.js';
import { scratch } from '../support/scratch.js';
import { until } from '../support/until.js';

const QUIET = ['--output', 'null', '--sound-font', 'builtin'];
const repl = (cwd, input, ...args) => groovelog('repl', ...args, ...QUIET, { cwd, input });

function start(command, args, options) {
  const child = spawn(command, args, options);
  const run = { child, text: '', ended: once(child, 'close').then(([status]) => status) };
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (data) => (run.text += data));
  process.on('exit', () => child.kill('SIGKILL'));
  return run;
}

test('a pipe takes all four languages, entries of several lines, and commands with or without a colon', async () => {
  const cwd = scratch();
  const lines = [
    ':tempo 2000 \\ fast',
    'piano: [c d',
    'e]',
    ':joy',
    '1 2 .',
    '[a] play',
    ':undo',
    '[b] play',
    ':lang scheme',
    '(play-note',
    ' 72 80 30)',
    ':bog',
    ':def kick event(kick, 36, 0.9, T) :- beat(T, 4).',
    ':slots',
    ':define cutoff 20 2000 500',
    ':effect filter mode=lowpass hz=cutoff',
    ':param cutoff 9999',
    'export out.MID',
    'log 2',
    'presets',
    'help',
  ];
  const { status, stdout, stderr } = repl(
    cwd,
    Buffer.from(`\uFEFF${lines.join('\r\n')}`, 'utf16le'),
    '--project',
    'p',
  );
  assert.equal([status, stderr], [0, '']);
  assert.is(
    placesOf(await readScore(`${cwd}/out.MID`)),
    '60@0 71@0 72@0 62@1 64@2 36@3 36@7 36@11 36@15',
  );
  for (const text of [
    '[1 2]\n',
    'Undid joy> [a] play',
    "Slot 'kick' defined (new)",
    'cutoff = 2000  (20 to 2000)',
    'out.MID: 9 notes',
    ':mute NAME',
  ])
    assert.match(stdout, text);
  assert.match(stdout, /^\* \w{8} {2}beat 0 +scheme> \(play-note 72 80 30\)$/m);
  assert.is(
    repl(cwd, ':undo\n:undo\n:alda\n:text\n:q\nnot read', '--project', 'p')
      .stdout.split('\n')
      .slice(2)
      .join('|'),
    'piano: [c d|e]|',
  );
});

test('a pipe goes on after errors, and then exits 1', () => {
  const input =
    '[c h] play\n[true] [] while\n:sf missing.sf2\n:stop now\n:mute a\n:load\n1 1 + .\n[open';
  const { status, stdout, stderr } = repl(scratch(), input, 'joy', '--time-limit', 1);
  assert.equal([status, stdout], [1, '[2]\n']);
  const causes = [
    /line 1, column 7/,
    /time limit of 1 s/,
    /missing.sf2/,
    /:stop takes nothing/,
    /belongs to bog/,
    /:load takes FILE/,
    /column 1/,
  ];
  const errors = stderr.match(/^groovelog: .*/gm);
  assert.is(errors.length, causes.length);
  for (const [i, cause] of causes.entries()) assert.match(errors[i], cause);
  assert.is(groovelog('repl', 'lua').status, 2);
});

test('the servers print their addresses, outlast the input, and end on a signal', async () => {
  const cwd = scratch();
  const args = [CLI, 'repl', '--nrepl-port', '0', '--osc-port', '0', ...QUIET];
  const run = start(process.execPath, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const [, url, port] = await until(() =>
    /^(nrepl:\/\/127\.0\.0\.1:(\d+))\nosc\S+127\.0\.0\.1:\d+/.exec(run.text),
  );
  assert.is(readFileSync(`${cwd}/.alda-nrepl-port`, 'utf8').trim(), port);
  const client = await NreplClient.connect(url);
  assert.equal((await client.request({ op: 'eval-and-play', code: 'piano: c' })).status, ['done']);
  await client.close();
  run.child.kill('SIGINT');
  assert.is(await run.ended, 0);
  assert.not(existsSync(`${cwd}/.alda-nrepl-port`));
});

needing(test, 'script')('a terminal has prompts, completion, history and Ctrl-C', async () => {
  const env = {
    ...process.env,
    GROOVELOG_HISTORY: scratch('history'),
    NODE: process.execPath,
    CLI,
  };
  writeFileSync(env.GROOVELOG_HISTORY, '40 2 + .\n');
  const run = start(
    'script',
    ['-qec', `exec "$NODE" "$CLI" repl joy ${QUIET.join(' ')}`, '/dev/null'],
    { env },
  );
  const type = async (keys, expected) => {
    run.text = '';
    run.child.stdin.write(keys);
    await until(() => run.text.includes(expected), `${expected} after ${JSON.stringify(keys)}`);
  };
  await type('', 'joy> ');
  await type('\x1b[A\r', '[42]');
  await type('[true] [\r', '...> ');
  await type('] whi', '] whi');
  await type('\t', 'le');
  await type('\r', '\n');
  await until(() => readFileSync(env.GROOVELOG_HISTORY, 'utf8').endsWith('] while\n'));
  await type('\x03', 'interrupted');
  await type('.\r', '[42]');
  run.child.stdin.write('\x04');
  assert.is(await run.ended, 0);
});

test("convert and play take live code in any encoding, and a user's language", async () => {
  const cwd = scratch();
  const converted = async (name, content, ...flags) => {
    writeFileSync(`${cwd}/${name}`, content);
    const { status, stderr } = groovelog('convert', name, 'out.mid', ...flags, { cwd });
    assert.is(status, 0, stderr);
    return [placesOf(await readScore(`${cwd}/out.mid`)), stderr];
  };
  assert.equal(
    await converted('A.JOY', Buffer.from('\uFEFF:virtual\r\n[c d] play\r\ne play', 'utf16le')),
    ['60@0 62@1 64@2', 'groovelog: "A.JOY" asks for :virtual, which only a live session does\n'],
  );
  assert.equal(await converted('a.scm', '(display "hi") (play-seq (list 60 62) 80 250)'), [
    '60@0 62@0.5',
    'hi\n',
  ]);
  assert.equal(
    await converted('a.txt', 'event(kick, _, 1, T) :- every(T, 2).', '--from', 'bog', '--beats', 5),
    ['36@0 36@2 36@4', "Slot '1' defined (new)\n"],
  );
  assert.equal(
    await converted(
      'a.count',
      '61 play',
      '--language-module',
      `${ROOT}test/support/counting-language.js`,
    ),
    ['61@0', ''],
  );
  writeFileSync(`${cwd}/a.bog`, ':tempo 4000\nevent(kick, _, 1, T) :- every(T, 2).');
  assert.match(groovelog('play', 'a.bog', '--start', 2, ...QUIET, { cwd }).stdout, /^Played/);
  assert.is(groovelog('convert', 'a.txt', 'out.mid', '--from', 'lua', { cwd }).status, 2);
});

test.run();
