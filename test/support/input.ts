import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { ROOT } from './processes.ts';
import { scratch } from './scratch.ts';
import { until } from './until.ts';

/** An event in a few words: "+KeyA", "-left", "move 3 -1". */
export function brief(event) {
  if ('pressed' in event) {
    return `${event.pressed ? '+' : '-'}${event.code ?? event.button ?? event.pitch}`;
  }
  return 'dx' in event ? `${event.type} ${event.dx} ${event.dy}` : event.type;
}

/** Gathers what an input delivers. `next` waits for so many events, and takes all that have come. */
export function watch(input) {
  const events = [];
  const errors = [];
  input.listen((event) => events.push(event));
  input.errors$.subscribe((error) => errors.push(error));
  const next = async (count) => {
    await until(() => events.length >= count).catch(() => {});
    return events.splice(0);
  };
  return {
    events,
    errors,
    next,
    briefs: async (count) => (await next(count)).map(brief).join(', '),
  };
}

export function fifo(path = scratch('event0')) {
  execFileSync('mkfifo', [path]);
  return path;
}

/** `struct input_event`s of a 64-bit little-endian kernel, from `[type, code, value]`s. */
export function inputEvents(time, ...events) {
  const bytes = Buffer.alloc(24 * events.length);
  events.forEach(([type, code, value], i) => {
    bytes.writeBigInt64LE(BigInt(Math.floor(time / 1e6)), 24 * i);
    bytes.writeBigInt64LE(BigInt(time % 1e6), 24 * i + 8);
    bytes.writeUInt16LE(type, 24 * i + 16);
    bytes.writeUInt16LE(code, 24 * i + 18);
    bytes.writeInt32LE(value, 24 * i + 20);
  });
  return bytes;
}

function statusOf(pid) {
  try {
    const [state, parent] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
    return { state, parent: Number(parent) };
  } catch {
    return undefined;
  }
}

export const isAlive = (pid) => !['Z', undefined].includes(statusOf(pid)?.state);

/** The processes that hold a native library for this one. */
export function helpersOf(parent, entry = 'input-child') {
  return readdirSync('/proc')
    .filter((pid) => /^\d+$/.test(pid) && statusOf(pid)?.parent === parent)
    .filter((pid) => !isAlive(pid) || readFileSync(`/proc/${pid}/cmdline`).includes(entry))
    .map(Number);
}

/** Starts a program in a process group of its own, as a shell does, and keeps all that it prints. */
export function startHost(source, env = {}) {
  const options = { cwd: ROOT, env: { ...process.env, ...env }, detached: true, timeout: 30_000 };
  const child = spawn(process.execPath, ['--input-type=module', '-e', source], options);
  const host = { child, stdout: '', stderr: '', ended: once(child, 'close') };
  child.stdout.on('data', (text) => (host.stdout += text));
  child.stderr.on('data', (text) => (host.stderr += text));
  return host;
}
