// Works out, in silence, how things stand at a frame of a performance.
import { Cc, CONTROLLER, NOTE_OFF, NOTE_ON } from '../formats/midi/messages.js';
import { At, type Channels } from './channels.js';
import { firstOf, follow, keyOf, kindOf, type Performance, slotOf } from './performance.js';

/** A key that is down. */
export interface Held {
  message: number;
  time: number;
  /** The bank and program that it was struck with, as one number. */
  sound: number;
}

/** Leaves `channels` as the messages before `position` do. Gives the keys that are down, and the next message's index. */
export function chase(performance: Performance, position: number, channels: Channels) {
  const { times, messages, slots } = performance;
  const keys = 128 * (Math.max(0, ...slots) + 1);
  /** The index of each key's note-on. */
  const struck = new Int32Array(keys).fill(-1);
  const sounds = new Uint16Array(keys);
  channels.reset();
  let next = 0;
  for (; next < times.length && times[next]! < position; next++) {
    const message = messages[next]!;
    const kind = kindOf(message);
    const slot = slotOf(message);
    if (kind === NOTE_ON) {
      const { values } = channels.at(slot);
      struck[keyOf(message)] = next;
      sounds[keyOf(message)] = 128 * values[At.bank]! + values[At.program]!;
    } else if (kind === NOTE_OFF) {
      struck[keyOf(message)] = -1;
    } else {
      follow(performance, next, channels);
      if (kind === CONTROLLER && endsNotes(firstOf(message)))
        struck.fill(-1, 128 * slot, 128 * (slot + 1));
    }
  }
  const held = new Map<number, Held>();
  for (let key = 0; key < keys; key++) {
    const i = struck[key]!;
    if (i >= 0) held.set(key, { message: messages[i]!, time: times[i]!, sound: sounds[key]! });
  }
  return { held, next };
}

const endsNotes = (controller: number) => controller === Cc.soundOff || controller >= Cc.notesOff;
