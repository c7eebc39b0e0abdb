// Counts what this process holds. It reads /proc, so it needs Linux.
import { getEventListeners } from 'node:events';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { helpersOf } from '../support/input.ts';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');
// With a flag changed, each new thread would compile Node's own modules afresh, as it does for no user.
setFlagsFromString('--no-expose-gc');

/** A WeakRef holds its object until the turn ends, and finalizers run in a later one. */
export async function collect() {
  await nextTurn();
  gc();
  await nextTurn();
}

/** Reads each entry of a folder of /proc, but for those that have gone since it was listed. */
function readEach(folder, read) {
  return readdirSync(folder).flatMap((name) => {
    try {
      return read(`${folder}/${name}`);
    } catch {
      return [];
    }
  });
}

/** What each is open on, without the numbers that differ from one opening to the next. */
const descriptors = () =>
  readEach('/proc/self/fd', (path) => readlinkSync(path).replace(/:\[\d+]$/, ''));

/** sharp keeps a few for the whole process, and ends them in its own time. More of them would show as mappings. */
const OF_SHARP = /^(libvips|\[pango])/;

const threads = () =>
  readEach('/proc/self/task', (path) => readFileSync(`${path}/comm`, 'utf8').trim()).filter(
    (name) => !OF_SHARP.test(name),
  );

const listenersOf = (emitter) =>
  (emitter.eventNames?.() ?? ['abort']).flatMap((name) =>
    getEventListeners(emitter, name).map(() => String(name)),
  );

/** Lists, so that a difference names what was left. `emitters` are watched beside `process`. */
export function holdings(emitters) {
  return {
    threads: threads(),
    children: helpersOf(process.pid, ''),
    descriptors: descriptors(),
    listeners: [process, ...emitters].flatMap(listenersOf),
    files: readdirSync(tmpdir()),
  };
}

/** Leaves out threads, the descriptors of their event loops, and the listener that waits to end them. */
export const apartFromThreads = (held) => ({
  ...held,
  threads: [],
  listeners: held.listeners.filter((name) => name !== 'exit'),
  descriptors: held.descriptors.filter((name) => !/^(anon_inode|pipe$|\/dev\/null$)/.test(name)),
});

/** A line for each sort of thing that is held now and was not before. */
export function surplus(before, now) {
  return Object.keys(now).flatMap((sort) => {
    const known = [...before[sort]];
    const added = now[sort].filter(
      (item) => !known.includes(item) || !known.splice(known.indexOf(item), 1),
    );
    return added.length > 0
      ? `${sort} +${added.length}: ${[...new Set(added)].slice(0, 5).join()}`
      : [];
  });
}

/** In bytes, but for the number of mappings. */
export function memory() {
  const { heapUsed, external, rss } = process.memoryUsage();
  const mappings = readFileSync('/proc/self/maps', 'utf8').split('\n').length;
  return { mappings, heap: heapUsed, external, rss };
}
