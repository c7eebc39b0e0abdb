// Events as they cross between threads and processes: five numbers each, whatever the kind.

/** Time, kind, the device's place in its lane's list, and two numbers that depend on the kind. */
export const WIDTH = 5;
export const RECORD_BYTES = WIDTH * Float64Array.BYTES_PER_ELEMENT;

/** A key or button by its Linux code, and 1 if it is down. */
export const KEY = 0;
/** Right and down. */
export const MOVE = 1;
/** Right and down, in `NOTCH`ths of a notch. */
export const WHEEL = 2;
/** A count of up to `MIDI_BYTES` bytes, and those as one number with the first lowest. */
export const MIDI = 3;
/** Whatever the device holds is to be released. */
export const LOST = 4;
/** The kernel's own queue overflowed. */
export const GAP = 5;
/** Ctrl-C, in a terminal that is too raw to send a signal. */
export const INTERRUPT = 6;

export const NOTCH = 120;
export const MIDI_BYTES = 6;

const BATCH_RECORDS = 256;

/** Gathers records, so that those of one read are published together. It allocates nothing. */
export class Batch {
  /** Of the records added next. It is no argument, because V8 may box a large one. */
  time = 0;
  readonly #values = new Float64Array(BATCH_RECORDS * WIDTH);
  readonly #publish: (values: Float64Array, records: number) => void;
  #count = 0;

  constructor(publish: (values: Float64Array, records: number) => void) {
    this.#publish = publish;
  }

  add(kind: number, device: number, first = 0, second = 0): void {
    const values = this.#values;
    const at = this.#count * WIDTH;
    values[at] = this.time;
    values[at + 1] = kind;
    values[at + 2] = device;
    values[at + 3] = first;
    values[at + 4] = second;
    if (++this.#count === BATCH_RECORDS) this.commit();
  }

  commit(): void {
    if (this.#count > 0) this.#publish(this.#values, this.#count);
    this.#count = 0;
  }
}
