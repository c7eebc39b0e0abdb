import { existsSync, readFileSync } from 'node:fs';
import { GroovelogError } from '../../../errors.js';

/** A local X server has a socket, as a file or in the abstract namespace. */
function mayBeServed(display: string): boolean {
  const number = /^:(\d+)/.exec(display)?.[1];
  const socket = `/tmp/.X11-unix/X${number}`;
  if (number === undefined || existsSync(socket)) return true;
  try {
    return readFileSync('/proc/net/unix', 'latin1').includes(`@${socket}\n`);
  } catch {
    return true;
  }
}

export function hasDesktop(): boolean {
  const { platform, env } = process;
  return (
    platform === 'win32' || platform === 'darwin' || (!!env.DISPLAY && mayBeServed(env.DISPLAY))
  );
}

/** Asked beforehand, because uiohook aborts or hangs when it finds no display. */
export function mustHaveDesktop(): void {
  if (hasDesktop()) return;
  const advice = 'set DISPLAY to one that is running, or choose the evdev or terminal backend';
  throw new GroovelogError('unsupported', `the uiohook backend needs an X11 display: ${advice}`);
}
