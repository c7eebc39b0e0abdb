// A score's controllers as MIDI bytes, and back.
import {
  BEND,
  CHANNEL_PRESSURE,
  CONTROLLER,
  KEY_PRESSURE,
  PROGRAM,
} from '../score/formats/midi/messages.js';
import type { Controller } from '../score/model.js';

type Untimed<T> = T extends unknown ? Omit<T, 'time'> : never;
export type Control = Untimed<Controller>;

/** Undefined for a note-on or a note-off. */
export function controlOf([status = 0, first = 0, second = 0]: readonly number[]):
  Control | undefined {
  switch (status & 0xf0) {
    case CONTROLLER:
      return { type: 'controller', controller: first, value: second };
    case PROGRAM:
      return { type: 'program', program: first };
    case BEND:
      return { type: 'pitchBend', value: first + 128 * second - 8192 };
    case CHANNEL_PRESSURE:
      return { type: 'channelPressure', pressure: first };
    case KEY_PRESSURE:
      return { type: 'keyPressure', pitch: first, pressure: second };
    default:
      return undefined;
  }
}

export function bytesOf(control: Control, channel: number): number[] {
  switch (control.type) {
    case 'controller':
      return [CONTROLLER | channel, control.controller, control.value];
    case 'program':
      return [PROGRAM | channel, control.program];
    case 'pitchBend':
      return [BEND | channel, (control.value + 8192) & 127, (control.value + 8192) >> 7];
    case 'channelPressure':
      return [CHANNEL_PRESSURE | channel, control.pressure];
    case 'keyPressure':
      return [KEY_PRESSURE | channel, control.pitch, control.pressure];
  }
}

/** Where each lasting setting starts in General MIDI, if not at 0: volume, pan and expression. */
const INITIAL: Record<number, number> = { 7: 100, 10: 64, 11: 127 };
/** From here on, controllers are commands. */
const FIRST_MODE = 120;

/** Names what a message sets for good, such as one controller of one channel. */
export function settingOf([status = 0, first = 0]: readonly number[]): number | undefined {
  const kind = status & 0xf0;
  if (kind === CONTROLLER) return first < FIRST_MODE ? 128 * status + first : undefined;
  return kind >= PROGRAM ? 128 * status : undefined;
}

/** The message that puts a setting back to where it starts. */
export function initialOf(setting: number): number[] {
  const [status, controller] = [setting >> 7, setting & 127];
  if ((status & 0xf0) === CONTROLLER) return [status, controller, INITIAL[controller] ?? 0];
  return (status & 0xf0) === BEND ? [status, 0, 64] : [status, 0];
}
