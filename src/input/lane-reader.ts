// The consumer's end of one lane: records in, events out.
import { Ring } from '../actors/ring.js';
import { GroovelogError, quote } from '../errors.js';
import { MAX_SYSEX_BYTES } from '../score/formats/midi/messages.js';
import { now } from '../time/now.js';
import type { InputEvent } from './events.js';
import { Held } from './held.js';
import { BTN_LEFT, BUTTONS, KEY_NAMES } from './key-codes.js';
import { MidiParser } from './midi/parser.js';
import { GAP, INTERRUPT, KEY, LOST, MIDI, MOVE, NOTCH, WHEEL, WIDTH } from './records.js';

/** What a read found. The lanes of an input share one, and their reader empties it. */
export interface Findings {
  events: InputEvent[];
  errors: GroovelogError[];
  interrupts: number;
}

export class LaneReader {
  readonly ring: Ring;
  /** Times that the kernel's queue overflowed. */
  gaps = 0;
  readonly #ids: readonly string[];
  readonly #found: Findings;
  readonly #values: Float64Array;
  readonly #held = new Held();
  readonly #parsers: MidiParser[] = [];
  #dropped = 0;

  /** `ids` are those of the lane's devices, in the order that its records count them. */
  constructor(ids: readonly string[], capacity: number, found: Findings) {
    this.ring = Ring.create('float64', WIDTH, capacity);
    this.#values = new Float64Array(this.ring.capacity * WIDTH);
    this.#ids = ids;
    this.#found = found;
  }

  /** Takes all that waits in one go, so that whatever was dropped came after it. */
  read(): void {
    const count = this.ring.read(this.#values, this.ring.capacity);
    for (let i = 0; i < count; i++) this.#decode(i * WIDTH);
    const lost = (this.ring.dropped - this.#dropped) >>> 0;
    if (lost === 0) return;
    this.#dropped += lost;
    this.releaseAll();
    const advice = 'block the event loop for less time, or raise the capacity option';
    this.#complain(`${lost} input events were dropped, and held keys released: ${advice}`);
  }

  /** For when a release may have been missed. */
  releaseAll(): void {
    this.#found.events.push(...this.#held.release(now()));
    this.#parsers.forEach((parser) => parser.reset());
  }

  #decode(at: number): void {
    const values = this.#values;
    const time = values[at]!;
    const place = values[at + 2]!;
    const first = values[at + 3]!;
    const second = values[at + 4]!;
    const device = this.#ids[place]!;
    switch (values[at + 1]!) {
      case KEY: {
        const pressed = second === 1;
        const button = first >= BTN_LEFT ? BUTTONS[first - BTN_LEFT] : undefined;
        if (button) return this.#emit({ type: 'button', time, device, button, pressed });
        // Arcade controllers send codes that the web has no name for.
        const code = KEY_NAMES.get(first) ?? `Unidentified${first}`;
        return this.#emit({ type: 'key', time, device, code, pressed });
      }
      case MOVE:
        return this.#emit({ type: 'move', time, device, dx: first, dy: second });
      case WHEEL:
        return this.#emit({ type: 'wheel', time, device, dx: first / NOTCH, dy: second / NOTCH });
      case MIDI: {
        const parser = (this.#parsers[place] ??= this.#parserOf(device));
        for (let i = 0; i < first; i++) parser.feed(Math.floor(second / 256 ** i) % 256, time);
        break;
      }
      case LOST:
        this.#found.events.push(...this.#held.release(time, device));
        this.#parsers[place]?.reset();
        break;
      case GAP:
        this.gaps++;
        break;
      case INTERRUPT:
        this.#found.interrupts++;
    }
  }

  #emit(event: InputEvent): void {
    this.#held.follow(event);
    this.#found.events.push(event);
  }

  #parserOf(device: string): MidiParser {
    const tooLong = `a sysex message from ${quote(device)} was dropped: it has over ${MAX_SYSEX_BYTES} bytes`;
    return new MidiParser(
      device,
      (event) => this.#emit(event),
      () => this.#complain(tooLong),
    );
  }

  #complain(message: string): void {
    this.#found.errors.push(new GroovelogError('out_of_range', message));
  }
}
