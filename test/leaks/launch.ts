// Runs cycles.ts in a process of its own, which holds nothing of its caller's.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { KINDS } from './kinds/index.ts';

/** What the program asks of its terminal. */
const TERMINAL_TALK = /\p{Cc}\[[?<>\d]*[a-z]|type a key/gu;

/** The terminal answers as a plain one does, and types a key when the program says so. */
function spawnOnTerminal(args, env) {
  const quoted = [process.execPath, ...args].map((word) => `'${word.replaceAll("'", `'\\''`)}'`);
  const child = spawn('script', ['-qec', quoted.join(' '), '/dev/null'], {
    env: { ...env, SHELL: '/bin/sh' },
  });
  child.stdout.on('data', (text) => {
    if (text.includes('\x1b[c')) child.stdin.write('\x1b[?62;c');
    if (text.includes('type a key')) child.stdin.write('a');
  });
  return child;
}

/** `program` is Node's arguments up to that file. `noise` is whatever it printed apart from its results. */
export async function launch(program, settings) {
  const args = [...program, JSON.stringify(settings)];
  // Reading extra certificates slows every start of Node.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const child = settings.names.some((name) => KINDS[name]?.needsTerminal)
    ? spawnOnTerminal(args, env)
    : spawn(process.execPath, args, { env });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const [status] = await once(child, 'close');
  const lines = output.replace(TERMINAL_TALK, '').split(/\r?\n/);
  const isResult = (line) => line.startsWith('{"name"');
  return {
    status,
    results: lines.filter(isResult).map((line) => JSON.parse(line)),
    noise: lines
      .filter((line) => !isResult(line))
      .join('\n')
      .trim(),
  };
}
