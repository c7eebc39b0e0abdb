// The commands other than `:def`.
import { quote } from '../../../errors.js';
import { MAX_BPM, MIN_BPM } from '../../../time/bpm.js';
import type { Stage } from '../../language.js';
import type { Slots } from './slots.js';
import { invalid } from './terms.js';

export interface CommandAction {
  /** What its usage calls its argument, if it has one. */
  argument?: string;
  isQuestion?: boolean;
  /** Gives the line to print. */
  run(slots: Slots, argument: string, stage: Stage): string;
}

function numberIn(text: string, what: string, min: number, max: number): number {
  const value = /^[\d.]+$/.test(text) ? Number(text) : NaN;
  if (value >= min && value <= max) return value;
  throw invalid(`${what} must be a number from ${min} to ${max}, not ${quote(text)}`);
}

const onSlot = (outcome: string, change: (slots: Slots, name: string) => void): CommandAction => ({
  argument: 'NAME',
  run(slots, name) {
    change(slots, name);
    return `Slot '${name}' ${outcome}`;
  },
});

const listing: CommandAction = { isQuestion: true, run: (slots) => slots.list() };

export const COMMANDS = new Map(
  Object.entries<CommandAction>({
    slots: listing,
    ls: listing,
    undef: onSlot('removed', (slots, name) => slots.remove(name)),
    mute: onSlot('muted', (slots, name) => slots.mute(name, true)),
    unmute: onSlot('unmuted', (slots, name) => slots.mute(name, false)),
    solo: onSlot('soloed', (slots, name) => {
      for (const each of slots.names) slots.mute(each, true);
      slots.mute(name, false);
    }),
    unsolo: {
      run(slots) {
        for (const each of slots.names) slots.mute(each, false);
        return 'All slots unmuted';
      },
    },
    clear: {
      run(slots) {
        slots.clear();
        return 'All slots cleared';
      },
    },
    tempo: {
      argument: 'BPM',
      run(_, text, stage) {
        stage.setTempo(numberIn(text, 'the tempo', MIN_BPM, MAX_BPM));
        return `Tempo: ${stage.tempo} BPM`;
      },
    },
    swing: {
      argument: 'AMOUNT',
      run(slots, text) {
        slots.swing = numberIn(text, 'the swing', 0, 1);
        return `Swing: ${slots.swing}`;
      },
    },
  }),
);
