import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = `${ROOT}dist/src/cli/main.js`;

const OPTIONS = { cwd: ROOT, encoding: 'utf8', timeout: 120_000, maxBuffer: Infinity };
const moduleArgs = (source, args) => ['--input-type=module', '-e', source, ...args.map(String)];

/** Runs a program that can import groovelog. Its arguments are `process.argv.slice(1)`. */
export function runProgram(source, args = [], env = {}, nodeFlags = []) {
  const options = { ...OPTIONS, env: { ...process.env, ...env } };
  return spawnSync(process.execPath, [...nodeFlags, ...moduleArgs(source, args)], options);
}

/** Runs such a program with V8 optimizing on the program's thread, so that load cannot change what it allocates. */
export const runSteadily = (source, args) =>
  runProgram(source, args, {}, ['--no-concurrent-recompilation', '--no-concurrent-osr']);

/** Starts such a program, whose output is then read line by line. */
export function startProgram(source, args = []) {
  const child = spawn(process.execPath, moduleArgs(source, args), {
    cwd: ROOT,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    child,
    ended,
    lines,
    nextLine: async () => (await lines.next()).value,
    kill: () => (child.kill('SIGKILL'), ended),
  };
}

/** Runs the command line. An object at the end holds options for the process, such as `input`. */
export function groovelog(...args) {
  const options = typeof args.at(-1) === 'object' ? args.pop() : {};
  return spawnSync(process.execPath, [CLI, ...args.map(String)], { ...OPTIONS, ...options });
}

/** Starts the command line, and collects what it prints. */
export function startGroovelog(...args) {
  const child = spawn(process.execPath, [CLI, ...args.map(String)], { cwd: ROOT });
  const run = { child, stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (run.stdout += text));
  child.stderr.on('data', (text) => (run.stderr += text));
  const kill = () => child.kill('SIGKILL');
  process.on('exit', kill);
  run.ended = once(child, 'close').then(([status]) => (process.off('exit', kill), status));
  return run;
}

/** Runs a command that must succeed without a word on standard error, and gives its JSON. */
export function groovelogJson(command, ...args) {
  const { status, stdout, stderr } = groovelog(command, '--json', ...args);
  if (status !== 0 || stderr !== '') throw new Error(`${command} gave ${status}: ${stderr}`);
  return JSON.parse(stdout);
}
