// Where in a track or a music each frame of the stream lies. A mark says "from this frame of the stream
// on, the position is this and moves at that speed", and is written with the audio, before it is heard.
//
// Invariants:
// - Only the worker adds marks, in order of the stream. A mark is whole before COUNT passes it.
// - A mark never changes until its slot is used again, long after readers have stopped looking at it.
import type { Frames } from '../time/units.js';

/** A mark for each of the shortest blocks would cover the longest queue and latency in half of these. */
const CAPACITY = 8192;
const READABLE = CAPACITY - 64;
const [STREAM, POSITION, SPEED, KIND, WIDTH] = [0, 1, 2, 3, 4];
const HEADER_BYTES = 8;

/** What a mark stands for, besides a change of speed. */
export const [ONWARD, JUMP, END] = [0, 1, 2];

export class Marks {
  readonly buffer: SharedArrayBuffer;
  readonly #count: Int32Array;
  readonly #values: Float64Array;

  /** New marks say that the position is 0 and stands still. */
  constructor(buffer = new SharedArrayBuffer(HEADER_BYTES + CAPACITY * WIDTH * 8)) {
    this.buffer = buffer;
    this.#count = new Int32Array(buffer, 0, 1);
    this.#values = new Float64Array(buffer, HEADER_BYTES);
  }

  /** The number of the newest mark. */
  get last(): number {
    return Atomics.load(this.#count, 0) >>> 0;
  }

  /** The number of the oldest that can still be read. */
  get first(): number {
    return Math.max(0, this.last - READABLE);
  }

  /** Worker only. It adds nothing where the last mark says as much already. */
  follow(stream: Frames, position: number, speed: number, kind = ONWARD): void {
    const { last } = this;
    const isOnCourse = Math.abs(this.positionBy(last, stream) - position) < 0.5;
    if (kind === ONWARD && isOnCourse && speed === this.speedOf(last)) return;
    const at = ((last + 1) % CAPACITY) * WIDTH;
    this.#values[at + STREAM] = stream;
    this.#values[at + POSITION] = position;
    this.#values[at + SPEED] = speed;
    this.#values[at + KIND] = kind;
    Atomics.store(this.#count, 0, last + 1);
  }

  /** The number of the mark that holds at a frame of the stream. */
  find(stream: number): number {
    let mark = this.last;
    for (const { first } = this; mark > first && this.streamOf(mark) > stream;) mark--;
    return mark;
  }

  streamOf(mark: number): Frames {
    return this.#field(mark, STREAM);
  }

  speedOf(mark: number): number {
    return this.#field(mark, SPEED);
  }

  kindOf(mark: number): number {
    return this.#field(mark, KIND);
  }

  positionBy(mark: number, stream: number): number {
    return this.#field(mark, POSITION) + (stream - this.streamOf(mark)) * this.speedOf(mark);
  }

  #field(mark: number, field: number): number {
    return this.#values[(mark % CAPACITY) * WIDTH + field]!;
  }
}
