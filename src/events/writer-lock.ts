// The lock belongs to the kernel, so it goes when its holder does, however that happens. It is tied
// to one open file and not to a process, so two editors in one process exclude each other too.
import { closeSync, fstatSync, openSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { errnoOf } from '../files/file-error.js';

export type Unlock = () => void;

/** Takes the lock on `path`, or gives undefined where someone else holds it. */
export async function tryLockFile(path: string): Promise<Unlock | undefined> {
  const addon = loadAddon();
  const fd = openSync(path, 'a');
  let unlock: Unlock | undefined;
  try {
    if (!addon) return await tryLockName(fd);
    unlock = addon.tryLock(fd) ? () => closeSync(fd) : undefined;
    return unlock;
  } finally {
    if (!unlock) closeSync(fd);
  }
}

/** package.json pins 1.5: from 1.6 on it needs Node-API 10, and loading it crashes Node 20. */
function loadAddon(): { tryLock(fd: number): boolean } | undefined {
  try {
    return createRequire(import.meta.url)('fs-native-extensions') as ReturnType<typeof loadAddon>;
  } catch (error) {
    if (process.platform === 'linux') return undefined;
    throw error;
  }
}

/**
 * For a Linux that the addon has no build for, such as Alpine. A name in the abstract socket
 * namespace also dies with its holder, but is seen only within one network namespace.
 */
export function tryLockName(fd: number): Promise<Unlock | undefined> {
  const { dev, ino } = fstatSync(fd, { bigint: true });
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy()).unref();
    server.on('error', (error) =>
      errnoOf(error) === 'EADDRINUSE' ? resolve(undefined) : reject(error),
    );
    server.listen({ path: `\0groovelog-${dev}-${ino}`, exclusive: true }, () =>
      resolve(() => server.close()),
    );
  });
}
