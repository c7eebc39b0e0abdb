// The latest events that `drain` has not taken. Its size is bounded, whether or not anyone takes them.
//
// It keeps their fields and not the objects. Thousands of surviving objects would make each young
// collection take milliseconds, and delay the events of a program that never drains.
import type { InputEvent } from './events.js';

const FIELDS: { [E in InputEvent as E['type']]: readonly (keyof E)[] } = {
  key: ['code', 'pressed'],
  button: ['button', 'pressed'],
  wheel: ['dx', 'dy'],
  move: ['dx', 'dy'],
  note: ['channel', 'pitch', 'velocity', 'pressed'],
  controller: ['channel', 'controller', 'value', 'fine'],
  bend: ['channel', 'value'],
  pressure: ['channel', 'value', 'pitch'],
  program: ['channel', 'program'],
  sysex: ['data'],
};
/** The type, the device and the longest list of fields. */
const WIDTH = 6;

type Fields = Record<string, unknown>;

export class Backlog {
  /** Apart from the rest, where a number this large would be an object too. */
  readonly #times: Float64Array;
  readonly #values: unknown[] = [];
  /** Since the last `take`, and so perhaps more than there is room for. */
  #added = 0;
  #missed = 0;
  #isWanted = false;

  constructor(capacity: number) {
    this.#times = new Float64Array(capacity);
  }

  /** Events that were pushed out. A program that has never taken any has missed none. */
  get missed(): number {
    return this.#isWanted ? this.#missed + this.#overwritten : 0;
  }

  get #overwritten(): number {
    return Math.max(0, this.#added - this.#times.length);
  }

  add(event: InputEvent): void {
    const slot = this.#added++ % this.#times.length;
    const fields = FIELDS[event.type];
    const values = this.#values;
    this.#times[slot] = event.time;
    values[slot * WIDTH] = event.type;
    values[slot * WIDTH + 1] = event.device;
    for (let i = 0; i < WIDTH - 2; i++) {
      const field = fields[i];
      values[slot * WIDTH + 2 + i] = field && (event as unknown as Fields)[field];
    }
  }

  take(): InputEvent[] {
    const events: InputEvent[] = [];
    for (let i = this.#overwritten; i < this.#added; i++) {
      events.push(this.#eventAt(i % this.#times.length));
    }
    this.#missed += this.#overwritten;
    this.#added = 0;
    this.#isWanted = true;
    return events;
  }

  #eventAt(slot: number): InputEvent {
    const values = this.#values;
    const type = values[slot * WIDTH] as InputEvent['type'];
    const event: Fields = { type, time: this.#times[slot], device: values[slot * WIDTH + 1] };
    FIELDS[type].forEach((field, i) => {
      const value = values[slot * WIDTH + 2 + i];
      if (value !== undefined) event[field] = value;
    });
    return event as unknown as InputEvent;
  }
}
