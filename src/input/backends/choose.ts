import { GroovelogError, toResult } from '../../errors.js';
import { isInstalled, mustBeInstalled } from '../optional-package.js';
import type { InputBackend } from '../options.js';
import { evdev } from './evdev/backend.js';
import type { Backend } from './source.js';
import { hasTerminal, terminal } from './terminal/backend.js';
import { UIOHOOK, uiohook } from './uiohook/backend.js';
import { hasDesktop } from './uiohook/desktop.js';

/** Pushed events need no lane. */
export const BACKENDS: Record<InputBackend, Backend | undefined> = {
  evdev,
  uiohook,
  terminal,
  pushed: undefined,
};

function best(): InputBackend {
  const { env, platform } = process;
  // The keyboard that is plugged into this machine is not the one being typed on.
  if (env.SSH_CONNECTION && hasTerminal()) return 'terminal';
  const devices = platform === 'linux' ? toResult(() => evdev.devices()).data : undefined;
  if (devices?.some(({ type }) => type === 'keyboard')) return 'evdev';
  // Under Wayland, an X11 hook hears only the windows that still use X11.
  if (hasDesktop() && !env.WAYLAND_DISPLAY && isInstalled(UIOHOOK)) return 'uiohook';
  return hasTerminal() ? 'terminal' : 'pushed';
}

export function chooseBackend(wanted: InputBackend | 'auto'): InputBackend {
  if (wanted === 'uiohook') mustBeInstalled(UIOHOOK, 'the uiohook backend');
  if (wanted === 'evdev' && process.platform !== 'linux') {
    throw new GroovelogError('unsupported', 'the evdev backend needs Linux: choose uiohook');
  }
  return wanted === 'auto' ? best() : wanted;
}
