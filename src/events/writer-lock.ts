// The lock belongs to the kernel, so it goes when its holder does, however that happens. It is tied
// to one open file and not to a process, so two editors in one process exclude each other too.
import { closeSync, fstatSync, openSync } from 'node:fs';
import { createRequire } from 'node:module';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { errnoOf } from '../files/file-error.js';

export type Unlock = () => void;

interface Addon {
  tryLock(fd: number, options?: { shared: boolean }): boolean;
  unlock(fd: number): void;
}

/** A look lasts microseconds, unless its process is stopped in the middle of it. */
const LOOK_LIMIT_MS = 2000;

/** Takes the lock on `path`, or gives undefined where someone else holds it. */
export async function tryLockFile(path: string): Promise<Unlock | undefined> {
  const addon = loadAddon();
  const fd = openSync(path, 'a+');
  let unlock: Unlock | undefined;
  try {
    if (!addon) return await tryLockName(fd);
    for (const limit = Date.now() + LOOK_LIMIT_MS; !addon.tryLock(fd); await sleep(1)) {
      if (isHeld(addon, fd) || Date.now() > limit) return undefined;
    }
    return (unlock = () => closeSync(fd));
  } finally {
    if (!unlock) closeSync(fd);
  }
}

/** Whether someone holds the lock on `path`. Asking never makes `tryLockFile` fail. */
export async function isFileLocked(path: string): Promise<boolean> {
  const addon = loadAddon();
  let fd: number;
  try {
    fd = openSync(path, 'r');
  } catch (error) {
    if (errnoOf(error) === 'ENOENT') return false;
    throw error;
  }
  try {
    return addon ? isHeld(addon, fd) : await isNameLocked(fd);
  } finally {
    closeSync(fd);
  }
}

/** A look takes the lock shared, which only a real holder can prevent. So a taker can tell the two apart. */
function isHeld(addon: Addon, fd: number): boolean {
  if (!addon.tryLock(fd, { shared: true })) return true;
  addon.unlock(fd);
  return false;
}

/** package.json pins 1.5: from 1.6 on it needs Node-API 10, and loading it crashes Node 20. */
function loadAddon(): Addon | undefined {
  try {
    return createRequire(import.meta.url)('fs-native-extensions') as Addon;
  } catch (error) {
    if (process.platform === 'linux') return undefined;
    throw error;
  }
}

/**
 * For a Linux that the addon has no build for, such as Alpine. A name in the abstract socket
 * namespace also dies with its holder, but is seen only within one network namespace. It and `isNameLocked` are
 * exported for tests, which run where the other lock works.
 */
export function tryLockName(fd: number): Promise<Unlock | undefined> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy()).unref();
    server.on('error', (error) =>
      errnoOf(error) === 'EADDRINUSE' ? resolve(undefined) : reject(error),
    );
    server.listen({ path: nameOf(fd), exclusive: true }, () => resolve(() => server.close()));
  });
}

export function isNameLocked(fd: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(nameOf(fd), () => {
      resolve(true);
      socket.destroy();
    });
    socket.on('error', (error) => resolve(errnoOf(error) !== 'ECONNREFUSED'));
  });
}

function nameOf(fd: number): string {
  const { dev, ino } = fstatSync(fd, { bigint: true });
  return `\0groovelog-${dev}-${ino}`;
}
