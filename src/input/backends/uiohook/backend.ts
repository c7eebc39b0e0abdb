import type { Backend } from '../source.js';
import { mustHaveDesktop } from './desktop.js';

export const UIOHOOK = 'uiohook-napi';
export const START_ADVICE =
  'check that this program may use the X11 display, or on macOS that it has the Accessibility permission';

/** The system's hooks do not say which keyboard or mouse an event came from. */
export const uiohook: Backend = {
  devices: () => [
    { id: 'keyboard', name: 'All keyboards', type: 'keyboard' },
    { id: 'mouse', name: 'All mice', type: 'mouse' },
  ],
  open(ids = ['keyboard', 'mouse']) {
    mustHaveDesktop();
    const task = { keyboard: ids.indexOf('keyboard'), mouse: ids.indexOf('mouse') };
    return { ids, task: { type: 'uiohook', ...task } };
  },
};
