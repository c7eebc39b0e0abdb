// How much of what the audio worker has written has been heard. The stream counts every frame that goes
// to the output, silence too, so it knows nothing of pauses and seeks.
//
// Invariants:
// - Only the worker stores a line. It fills the slot that is not current and then raises VERSION, so a
//   reader never waits, even for a worker that died in between.
// - HEARD only rises, and every reading goes through it. So no thread ever sees time go back.
import { now } from '../time/now.js';
import { FRAMES_PER_MICROSECOND, type Frames, type Microseconds } from '../time/units.js';

const [VERSION, HEARD, LATENCY] = [0, 1, 2];
const HEADER_BYTES = 16;
const [ORIGIN, WRITTEN, SLOT] = [0, 1, 2];

export class StreamTime {
  readonly buffer: SharedArrayBuffer;
  readonly #header: Int32Array;
  readonly #lines: Float64Array;

  constructor(buffer = new SharedArrayBuffer(HEADER_BYTES + 2 * SLOT * 8)) {
    this.buffer = buffer;
    this.#header = new Int32Array(buffer, 0, HEADER_BYTES / 4);
    this.#lines = new Float64Array(buffer, HEADER_BYTES);
  }

  get latency(): Microseconds {
    return Atomics.load(this.#header, LATENCY);
  }

  set latency(latency: Microseconds) {
    Atomics.store(this.#header, LATENCY, latency);
  }

  /** Worker only. Frame 0 left at `origin`, which is −∞ where each frame counts as heard once written. */
  publish(origin: number, written: Frames): void {
    const version = (Atomics.load(this.#header, VERSION) + 1) | 0;
    this.#lines[(version & 1) * SLOT + ORIGIN] = origin;
    this.#lines[(version & 1) * SLOT + WRITTEN] = written;
    Atomics.store(this.#header, VERSION, version);
  }

  /** The frame, with its fraction, that is heard at a time near now. It never passes what is written. */
  at(time: Microseconds): number {
    for (;;) {
      const version = Atomics.load(this.#header, VERSION);
      const origin = this.#lines[(version & 1) * SLOT + ORIGIN]!;
      const written = this.#lines[(version & 1) * SLOT + WRITTEN]!;
      if (Atomics.load(this.#header, VERSION) !== version) continue;
      return Math.min(written, (time - this.latency - origin) * FRAMES_PER_MICROSECOND);
    }
  }

  /** The frame that is heard now. */
  heard(): Frames {
    const frame = Math.max(0, Math.floor(this.at(now())));
    for (;;) {
      // It is kept modulo 2³², and the worker reads it at each block, so it is never far off.
      const highest = Atomics.load(this.#header, HEARD);
      const ahead = (frame - highest) | 0;
      if (ahead <= 0) return frame - ahead;
      if (Atomics.compareExchange(this.#header, HEARD, highest, frame | 0) === highest)
        return frame;
    }
  }
}
