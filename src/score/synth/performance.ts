// A score as timed messages in flat arrays, which are cheap to send to a thread and to search.
import { GroovelogError } from '../../errors.js';
import {
  BEND,
  bendBytes,
  Cc,
  CHANNEL_PRESSURE,
  CONTROLLER,
  KEY_PRESSURE,
  NOTE_OFF,
  NOTE_ON,
  PROGRAM,
  SYSEX,
} from '../formats/midi/messages.js';
import { endOf } from '../make.js';
import type { Score } from '../model.js';
import { ScoreClock } from '../timing.js';
import { type Channels, effectOf } from './channels.js';
import { type EventFilter, eventsOf, type SynthEvent } from './events.js';

export interface Performance {
  /** Its length, with the tail. */
  frames: number;
  /** The frame of each message, in order. */
  times: Float64Array;
  /** Packed, to be read with the four functions below. Where notes of one key overlap, only the last note-off is kept. */
  messages: Uint32Array;
  /** The bytes of each sysex, by the index of its message. */
  sysex: Map<number, Uint8Array>;
  /** The channels that it uses, as 16 × port + channel. */
  slots: number[];
}

/** For the last notes to die away in. Whatever is left is faded out just before its end. */
const TAIL_SECONDS = 2;
const FADE_SECONDS = 0.025;
const MAX_HOURS = 24;

const pack = (slot: number, kind: number, first = 0, second = 0) =>
  (slot << 20) | (kind << 12) | (first << 8) | second;
export const slotOf = (message: number) => message >>> 20;
export const kindOf = (message: number) => (message >> 12) & 0xf0;
export const firstOf = (message: number) => (message >> 8) & 127;
export const secondOf = (message: number) => message & 127;

/** The score must have been checked. */
export function performanceOf(score: Score, sampleRate: number, filter?: EventFilter): Performance {
  const clock = new ScoreClock(score);
  const events = eventsOf(score, clock, filter);
  const seconds = Math.max(clock.secondsAt(endOf(score)), events.at(-1)?.time ?? 0);
  if (seconds > 3600 * MAX_HOURS)
    throw new GroovelogError('out_of_range', `the score is over the limit of ${MAX_HOURS} hours`);
  const slots = [...new Set(events.map(({ channel }) => channel))];
  const ports = new Set(slots.map((slot) => slot >> 4));

  const times: number[] = [];
  const messages: number[] = [];
  const sysex = new Map<number, Uint8Array>();
  const add = (time: number, message: number) => {
    times.push(Math.round(time * sampleRate));
    messages.push(message);
  };
  const waiting = score.messages.filter(({ bytes }) => bytes[0] === SYSEX).reverse();
  const addSysexUpTo = (time: number) => {
    while (waiting.length > 0 && clock.secondsAt(waiting.at(-1)!.time) <= time) {
      const next = waiting.pop()!;
      const bytes = Uint8Array.from(next.bytes);
      if (!effectOf(bytes)) continue;
      for (const port of ports) {
        sysex.set(messages.length, bytes);
        add(clock.secondsAt(next.time), pack(16 * port, SYSEX));
      }
    }
  };

  const holders = new Map<number, number>();
  for (const event of events) {
    addSysexUpTo(event.time);
    const message = packed(event);
    const kind = kindOf(message);
    if (kind === NOTE_ON || kind === NOTE_OFF) {
      const count = Math.max(0, (holders.get(keyOf(message)) ?? 0) + (kind === NOTE_ON ? 1 : -1));
      holders.set(keyOf(message), count);
      if (kind === NOTE_OFF && count > 0) continue;
    }
    add(event.time, message);
  }
  addSysexUpTo(seconds);
  for (const controller of [Cc.sustain, Cc.sostenuto, Cc.notesOff])
    for (const slot of slots) add(seconds, pack(slot, CONTROLLER, controller));
  for (const slot of slots)
    add(seconds + TAIL_SECONDS - FADE_SECONDS, pack(slot, CONTROLLER, Cc.soundOff));

  return {
    frames: Math.round((seconds + TAIL_SECONDS) * sampleRate),
    times: Float64Array.from(times),
    messages: Uint32Array.from(messages),
    sysex,
    slots,
  };
}

/** One number for the channel and key of a note's message. */
export const keyOf = (message: number) => 128 * slotOf(message) + firstOf(message);

/** Applies a performance's message to channels that make no sound. */
export function follow({ messages, sysex }: Performance, index: number, channels: Channels): void {
  const message = messages[index]!;
  const kind = kindOf(message);
  if (kind === SYSEX) channels.applySysex(sysex.get(index)!, slotOf(message) >> 4);
  else if (kind > NOTE_ON)
    channels.at(slotOf(message)).apply(kind, firstOf(message), secondOf(message));
}

function packed(event: SynthEvent): number {
  const { channel } = event;
  switch (event.type) {
    case 'noteOn':
      return pack(channel, event.velocity > 0 ? NOTE_ON : NOTE_OFF, event.pitch, event.velocity);
    case 'noteOff':
      return pack(channel, NOTE_OFF, event.pitch);
    case 'keyPressure':
      return pack(channel, KEY_PRESSURE, event.pitch, event.pressure);
    case 'controller':
      return pack(channel, CONTROLLER, event.controller, event.value);
    case 'program':
      return pack(channel, PROGRAM, event.program);
    case 'channelPressure':
      return pack(channel, CHANNEL_PRESSURE, event.pressure);
    case 'pitchBend':
      return pack(channel, BEND, ...bendBytes(event.value));
  }
}
