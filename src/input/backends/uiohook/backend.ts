import { GroovelogError } from '../../../errors.js';
import type { Backend } from '../source.js';

export const UIOHOOK = 'uiohook-napi';

export const hasDesktop = () =>
  process.platform === 'win32' || process.platform === 'darwin' || Boolean(process.env.DISPLAY);

/** The system's hooks do not say which keyboard or mouse an event came from. */
export const uiohook: Backend = {
  devices: () => [
    { id: 'keyboard', name: 'All keyboards', type: 'keyboard' },
    { id: 'mouse', name: 'All mice', type: 'mouse' },
  ],
  open(ids = ['keyboard', 'mouse']) {
    if (!hasDesktop()) {
      const message =
        'the uiohook backend needs an X11 display: set DISPLAY, or choose the evdev or terminal backend';
      throw new GroovelogError('unsupported', message);
    }
    const task = { keyboard: ids.indexOf('keyboard'), mouse: ids.indexOf('mouse') };
    return { ids, task: { type: 'uiohook', ...task } };
  },
};
