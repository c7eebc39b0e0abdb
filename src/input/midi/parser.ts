// Turns one port's MIDI 1.0 bytes into events. Bytes may come in pieces of any size.
import type { Microseconds } from '../../time/units.js';
import type { MidiInputEvent } from '../events.js';
import * as midi from './messages.js';

/** Controllers 32 to 63 hold the low seven bits of controllers 0 to 31. */
const PAIRS = 32;
const UNSEEN = -1;

export class MidiParser {
  readonly #device: string;
  readonly #emit: (event: MidiInputEvent) => void;
  readonly #onTooLong: () => void;
  readonly #highBits = new Int8Array(16 * PAIRS).fill(UNSEEN);
  /** The running status, or 0 while data bytes mean nothing. */
  #status = 0;
  #first = UNSEEN;
  #sysex: number[] = [];

  constructor(device: string, emit: (event: MidiInputEvent) => void, onTooLong = () => {}) {
    this.#device = device;
    this.#emit = emit;
    this.#onTooLong = onTooLong;
  }

  /** Forgets a message that has begun, because bytes were lost. */
  reset(): void {
    this.#status = 0;
  }

  feed(byte: number, time: Microseconds): void {
    // Clock and transport bytes may come in the middle of any message, and do not end it.
    if (byte >= midi.REAL_TIME) return;
    const status = this.#status;
    if (byte >= 0x80) {
      if (status === midi.SYSEX && byte === midi.SYSEX_END) {
        const data = Uint8Array.from([...this.#sysex, byte]);
        this.#emit({ type: 'sysex', time, device: this.#device, data });
      }
      if (byte === midi.SYSEX) this.#sysex = [byte];
      this.#status = byte <= midi.SYSEX ? byte : 0;
      this.#first = UNSEEN;
    } else if (status === midi.SYSEX) {
      if (this.#sysex.push(byte) < midi.MAX_SYSEX_BYTES) return;
      this.reset();
      this.#onTooLong();
    } else if (status !== 0) {
      if (midi.lengthOf(status) === 2) this.#emit(this.#decode(time, byte, 0));
      else if (this.#first === UNSEEN) this.#first = byte;
      else this.#emit(this.#decode(time, this.#first, byte));
    }
  }

  #decode(time: Microseconds, first: number, second: number): MidiInputEvent {
    const device = this.#device;
    const channel = this.#status & 15;
    const kind = this.#status - channel;
    this.#first = UNSEEN;
    switch (kind) {
      case midi.NOTE_OFF:
      case midi.NOTE_ON: {
        const pressed = kind === midi.NOTE_ON && second > 0;
        return { type: 'note', time, device, channel, pitch: first, velocity: second, pressed };
      }
      case midi.KEY_PRESSURE:
        return { type: 'pressure', time, device, channel, value: second, pitch: first };
      case midi.CONTROLLER:
        return this.#controller(time, channel, first, second);
      case midi.PROGRAM:
        return { type: 'program', time, device, channel, program: first };
      case midi.CHANNEL_PRESSURE:
        return { type: 'pressure', time, device, channel, value: first };
      default:
        return { type: 'bend', time, device, channel, value: second * 128 + first - 8192 };
    }
  }

  #controller(
    time: Microseconds,
    channel: number,
    controller: number,
    value: number,
  ): MidiInputEvent {
    const pair = channel * PAIRS + (controller % PAIRS);
    let fine = value * 128;
    if (controller < PAIRS) {
      this.#highBits[pair] = value;
    } else if (controller < 2 * PAIRS && this.#highBits[pair] !== UNSEEN) {
      // Many devices use 32 to 63 as plain controllers, and those never send the high bits.
      controller -= PAIRS;
      fine = this.#highBits[pair]! * 128 + value;
      value = this.#highBits[pair]!;
    }
    return { type: 'controller', time, device: this.#device, channel, controller, value, fine };
  }
}
