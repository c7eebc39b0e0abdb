// A queue of fixed-size records from one thread to one other, with no locks and no messages.
//
// Invariants:
// - Only the producer stores WRITTEN and DROPPED, and only the consumer stores READ.
// - WRITTEN and READ count records modulo 2³², and 0 ≤ WRITTEN − READ ≤ capacity.
// - A record is in place before WRITTEN passes it, and is not overwritten until READ has.
// - A record that does not fit is dropped and counted. One that is in the ring is never lost.
//
// `write` and `read` never wait and allocate nothing, so a real-time thread may call them.

/** The two sides' counters lie on different cache lines. */
const [WRITTEN, DROPPED, READ] = [0, 1, 32];
const HEADER_BYTES = 256;
const MAX_CAPACITY = 2 ** 30;

const ARRAYS = { float32: Float32Array, float64: Float64Array };

type Numbers = Float32Array | Float64Array;

/** All that another thread needs to use a ring. It can be posted, or given as `workerData`. */
export interface RingHandle {
  readonly buffer: SharedArrayBuffer;
  readonly type: keyof typeof ARRAYS;
  /** Numbers in a record. */
  readonly width: number;
}

export class Ring {
  readonly handle: RingHandle;
  /** In records: a power of two. */
  readonly capacity: number;
  readonly #counters: Int32Array;
  readonly #values: Numbers;

  /** Makes a ring that holds at least this many records. */
  static create(type: RingHandle['type'], width: number, records: number): Ring {
    if (!(records >= 1 && records <= MAX_CAPACITY))
      throw new RangeError(`a ring cannot hold ${records} records`);
    const bytes = 2 ** Math.ceil(Math.log2(records)) * width * ARRAYS[type].BYTES_PER_ELEMENT;
    return new Ring({ buffer: new SharedArrayBuffer(HEADER_BYTES + bytes), type, width });
  }

  constructor(handle: RingHandle) {
    const { buffer, type, width } = (this.handle = handle);
    this.#counters = new Int32Array(buffer, 0, HEADER_BYTES / Int32Array.BYTES_PER_ELEMENT);
    this.#values =
      type === 'float32'
        ? new Float32Array(buffer, HEADER_BYTES)
        : new Float64Array(buffer, HEADER_BYTES);
    this.capacity = this.#values.length / width;
  }

  /** Records that wait to be read. The consumer may count on at least these. */
  get length(): number {
    return (Atomics.load(this.#counters, WRITTEN) - Atomics.load(this.#counters, READ)) | 0;
  }

  /** The producer may count on at least this much room. */
  get room(): number {
    return this.capacity - this.length;
  }

  /** Records that have not fitted, modulo 2³². Any thread may ask. */
  get dropped(): number {
    return Atomics.load(this.#counters, DROPPED) >>> 0;
  }

  /** Producer only. Appends the first `records` of `source`, and gives how many of them fitted. */
  write(source: Numbers, records: number): number {
    const count = Math.min(records, this.room);
    const written = Atomics.load(this.#counters, WRITTEN);
    const values = this.#values;
    const { width } = this.handle;
    for (let i = 0, at = (written & (this.capacity - 1)) * width; i < count * width; i++) {
      values[at] = source[i]!;
      if (++at === values.length) at = 0;
    }
    if (count < records) Atomics.add(this.#counters, DROPPED, records - count);
    Atomics.store(this.#counters, WRITTEN, (written + count) | 0);
    return count;
  }

  /** Consumer only. Moves up to `records` to the start of `target`, and gives how many there were. */
  read(target: Numbers, records: number): number {
    const count = Math.min(records, this.length);
    const read = Atomics.load(this.#counters, READ);
    const values = this.#values;
    const { width } = this.handle;
    for (let i = 0, at = (read & (this.capacity - 1)) * width; i < count * width; i++) {
      target[i] = values[at]!;
      if (++at === values.length) at = 0;
    }
    Atomics.store(this.#counters, READ, (read + count) | 0);
    return count;
  }
}
