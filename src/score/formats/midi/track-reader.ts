import type { Problems } from '../../problems.js';
import type { MidiEvent } from './events.js';
import {
  bendOf,
  CHANNEL_PRESSURE,
  CONTROLLER,
  KEY_PRESSURE,
  NOTE_OFF,
  NOTE_ON,
  PROGRAM,
  SYSEX,
  SYSEX_END,
} from './messages.js';
import { metaEvent } from './meta.js';

/** Some hundreds of megabytes once read, and a hundred times a long song's. */
export const MAX_EVENTS = 3_000_000;

/** The data bytes of messages that belong on a cable, and that some files hold all the same. */
const STRAY_LENGTHS: Record<number, number> = { 0xf1: 1, 0xf2: 2, 0xf3: 1 };
const CUT_SHORT = 'a track is cut short or damaged, and was read up to there';

/** Reads the tracks of one file, each as far as it makes sense. */
export class TrackReader {
  /** The byte at which the last track's reading stopped. */
  at = 0;
  readonly #bytes: Uint8Array;
  readonly #problems: Problems;
  #end = 0;
  #count = 0;

  constructor(bytes: Uint8Array, problems: Problems) {
    // Views of a plain array are several times cheaper to make than those of a Buffer.
    this.#bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#problems = problems;
  }

  /** The events from byte `start` to the end-of-track event, or else to byte `end`. */
  read(start: number, end: number): MidiEvent[] {
    const events: MidiEvent[] = [];
    const bytes = this.#bytes;
    this.at = start;
    this.#end = end;
    // By the standard a meta or sysex event ends running status, but real files rely on it after one.
    for (let tick = 0, running = 0; this.at < end;) {
      const first = this.at;
      const delta = this.#quantity();
      if (delta < 0 || this.at === end) return this.#stop(events, CUT_SHORT, first);
      tick += delta;
      const status = bytes[this.at]! < 0x80 ? running : bytes[this.at++]!;
      let event: MidiEvent | undefined;
      if (status === 0) return this.#stop(events, CUT_SHORT, first);
      if (status < SYSEX) {
        event = this.#channelEvent(tick, (running = status));
      } else if (status === 0xff) {
        event = this.#metaEvent(tick);
      } else if (status === SYSEX || status === SYSEX_END) {
        const data = this.#counted();
        event = data && { tick, type: status === SYSEX ? 'sysex' : 'escape', data };
      } else {
        this.#problems.warn('a system message that files may not hold was left out', first);
        this.at += STRAY_LENGTHS[status] ?? 0;
        continue;
      }
      if (!event) return this.#stop(events, CUT_SHORT, first);
      events.push(event);
      if (++this.#count > MAX_EVENTS) this.#problems.limit(this.#count, MAX_EVENTS, 'events');
      if (status === 0xff && event.type === 'endOfTrack') return events;
    }
    return this.#stop(events, 'a track has no end-of-track event', end);
  }

  #stop(events: MidiEvent[], cause: string, place: number): MidiEvent[] {
    this.#problems.warn(cause, place);
    this.at = this.#end;
    return events;
  }

  #channelEvent(tick: number, status: number): MidiEvent | undefined {
    const kind = status & 0xf0;
    const channel = status & 15;
    const isShort = kind === PROGRAM || kind === CHANNEL_PRESSURE;
    if (this.at + (isShort ? 1 : 2) > this.#end) return undefined;
    const a = this.#dataByte();
    const b = isShort ? 0 : this.#dataByte();
    switch (kind) {
      case NOTE_OFF:
        return { tick, type: 'noteOff', channel, pitch: a, velocity: b };
      case NOTE_ON:
        return { tick, type: 'noteOn', channel, pitch: a, velocity: b };
      case KEY_PRESSURE:
        return { tick, type: 'keyPressure', channel, pitch: a, pressure: b };
      case CONTROLLER:
        return { tick, type: 'controller', channel, controller: a, value: b };
      case PROGRAM:
        return { tick, type: 'program', channel, program: a };
      case CHANNEL_PRESSURE:
        return { tick, type: 'channelPressure', channel, pressure: a };
      default:
        return { tick, type: 'pitchBend', channel, value: bendOf(a, b) };
    }
  }

  #metaEvent(tick: number): MidiEvent | undefined {
    const place = this.at - 1;
    const code = this.#bytes[this.at++]!;
    const data = this.#counted();
    if (!data) return undefined;
    const event = metaEvent(tick, code, data);
    if (!event) this.#problems.warn('a meta event is malformed, and has no effect', place);
    return event ?? { tick, type: 'meta', code, data };
  }

  #dataByte(): number {
    const byte = this.#bytes[this.at++]!;
    if (byte < 0x80) return byte;
    this.#problems.warn('a value over 127 was read as 127', this.at - 1);
    return 0x7f;
  }

  /** A length, and that many bytes. */
  #counted(): Uint8Array | undefined {
    const length = this.#quantity();
    if (length < 0 || this.at + length > this.#end) return undefined;
    return this.#bytes.subarray(this.at, (this.at += length));
  }

  /** A number of one to four bytes, seven bits to each; −1 if it is longer, or cut short. */
  #quantity(): number {
    const limit = Math.min(this.#end, this.at + 4);
    for (let value = 0; this.at < limit;) {
      const byte = this.#bytes[this.at++]!;
      value = (value << 7) | (byte & 0x7f);
      if (byte < 0x80) return value;
    }
    return -1;
  }
}
