// Runs in the child process, and turns uiohook-napi's events into records. They are stamped on
// arrival, because the library's own times are in milliseconds or on a clock that differs by system.
import { Worker } from 'node:worker_threads';
import { raise, sharedCounter } from '../../../actors/input-protocol.js';
import { GroovelogError, reasonOf } from '../../../errors.js';
import { now } from '../../../time/now.js';
import { BTN_LEFT, KEY_COUNT } from '../../key-codes.js';
import { loadPackage } from '../../optional-package.js';
import { type Batch, KEY, MOVE, NOTCH, WHEEL } from '../../records.js';
import type { UiohookTask } from '../source.js';
import { START_ADVICE, UIOHOOK } from './backend.js';
import { mustHaveDesktop } from './desktop.js';
import { linuxCodeOf } from './keys.js';

/** Declared here, so that the project compiles where the package is not installed. */
interface Hook {
  on(type: 'keydown' | 'keyup', listener: (event: { keycode: number }) => void): void;
  on(type: 'mousedown' | 'mouseup', listener: (event: { button: number }) => void): void;
  on(type: 'mousemove', listener: (event: { x: number; y: number }) => void): void;
  on(type: 'wheel', listener: (event: { direction: number; rotation: number }) => void): void;
  start(): void;
}

const HORIZONTAL = 4;
/** Numbered from 1, in the order of Linux's codes. */
const BUTTON_COUNT = 5;
const LIBRARIES = 'on Linux it needs the X11 libraries (Debian: libxtst6, libxt6 and libxrandr2)';

const WATCHDOG = new URL('../../../../workers/input-watchdog.js', import.meta.url);

/** A start that fails can deadlock this thread, which would then not notice that the host has gone. */
function start(hook: Hook): void {
  const returned = sharedCounter();
  new Worker(WATCHDOG, { workerData: returned }).unref();
  try {
    hook.start();
  } catch (cause) {
    throw new GroovelogError(
      'backend_error',
      `uiohook did not start (${reasonOf(cause)}): ${START_ADVICE}`,
    );
  } finally {
    raise(returned);
  }
}

export function hookDevices({ keyboard, mouse }: UiohookTask, batch: Batch): void {
  mustHaveDesktop();
  const hook = (loadPackage(UIOHOOK, LIBRARIES) as { uIOhook: Hook }).uIOhook;
  const down = new Uint8Array(KEY_COUNT);
  const send = (kind: number, device: number, first: number, second: number) => {
    if (device < 0) return;
    batch.time = now();
    batch.add(kind, device, first, second);
    batch.commit();
  };
  // A repeat comes as another press.
  const setKey = (device: number, code: number, state: number) => {
    if (code === 0 || down[code] === state) return;
    down[code] = state;
    send(KEY, device, code, state);
  };
  const setButton = (button: number, state: number) => {
    if (button >= 1 && button <= BUTTON_COUNT) setKey(mouse, BTN_LEFT + button - 1, state);
  };
  let last: { x: number; y: number } | undefined;

  hook.on('keydown', ({ keycode }) => setKey(keyboard, linuxCodeOf(keycode), 1));
  hook.on('keyup', ({ keycode }) => setKey(keyboard, linuxCodeOf(keycode), 0));
  hook.on('mousedown', ({ button }) => setButton(button, 1));
  hook.on('mouseup', ({ button }) => setButton(button, 0));
  hook.on('mousemove', (place) => {
    const [dx, dy] = last ? [place.x - last.x, place.y - last.y] : [0, 0];
    last = place;
    if (dx || dy) send(MOVE, mouse, dx, dy);
  });
  hook.on('wheel', ({ direction, rotation }) => {
    if (rotation === 0) return;
    if (direction === HORIZONTAL) send(WHEEL, mouse, rotation * NOTCH, 0);
    else send(WHEEL, mouse, 0, rotation * NOTCH);
  });
  start(hook);
}
