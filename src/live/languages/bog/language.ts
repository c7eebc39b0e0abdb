import { registerLanguage } from '../../registry.js';
import { isComplete } from './statements.js';

registerLanguage({
  name: 'bog',
  module: import.meta.url,
  extensions: ['.bog'],
  isSandboxed: true,
  commands: {
    'def NAME RULE': 'define or replace a slot',
    'undef NAME': 'remove a slot',
    slots: 'list the slots',
    ls: 'the same as :slots',
    clear: 'remove every slot',
    'mute NAME': 'silence a slot',
    'unmute NAME': 'let a slot sound again',
    'solo NAME': 'mute every other slot',
    unsolo: 'unmute every slot',
    'tempo BPM': 'set the tempo',
    'swing AMOUNT': 'delay the off-beats, from 0 to 1',
  },
  isComplete,
  create: async () => new (await import('./interpreter.js')).Bog(),
});
