import * as v from 'valibot';
import { FRAMES_PER_MICROSECOND, type Frames, type Microseconds } from '../time/units.js';
import { integer, number, parse } from '../validate.js';
import { Marks } from './marks.js';
import { StreamTime } from './stream-time.js';

/** All that another thread needs to read a clock. It can be posted, or given as `workerData`. */
export interface ClockHandle {
  readonly stream: SharedArrayBuffer;
  readonly marks: SharedArrayBuffer;
}

export const LATENCY = integer(-1_000_000, 1_000_000);

const shared = v.instance(SharedArrayBuffer, 'a SharedArrayBuffer');
const HANDLE = v.object({ stream: shared, marks: shared }, "a clock's handle");
const TIME = number(0, Number.MAX_SAFE_INTEGER);

/**
 * The position that is being heard. A reading takes no message and no lock, and moves on between
 * blocks. It goes back only where the sound does: at a seek or a loop, or on a deck played backwards.
 */
export class Clock {
  /** For making the same clock in another thread. */
  readonly handle: ClockHandle;
  /** @internal */
  readonly stream: StreamTime;
  /** @internal */
  readonly marks: Marks;

  /** The same clock as the one whose `handle` this is, for any thread. */
  constructor(handle: ClockHandle) {
    this.handle = parse(HANDLE, handle, 'the handle');
    this.stream = new StreamTime(handle.stream);
    this.marks = new Marks(handle.marks);
  }

  /** In 48 kHz frames. */
  get frames(): Frames {
    return Math.floor(this.#positionAt(this.stream.heard()));
  }

  /** The same in microseconds. */
  get time(): Microseconds {
    return Math.round(this.frames / FRAMES_PER_MICROSECOND);
  }

  /** Whether the position is moving. */
  get isRunning(): boolean {
    return this.marks.speedOf(this.marks.find(this.stream.heard())) !== 0;
  }

  /**
   * How long after the output takes a frame it is heard, up to a second either way. All of a player's
   * clocks share it. When it grows, they wait and do not go back.
   */
  get latency(): Microseconds {
    return this.stream.latency;
  }

  set latency(latency: Microseconds) {
    this.stream.latency = parse(LATENCY, latency, 'latency');
  }

  /** The position, in microseconds, that was heard at a recent time, such as an input event's. */
  timeAt(time: Microseconds): Microseconds {
    const stream = Math.max(0, this.stream.at(parse(TIME, time, 'the time')));
    return Math.round(this.#positionAt(stream) / FRAMES_PER_MICROSECOND);
  }

  #positionAt(stream: number): number {
    return this.marks.positionBy(this.marks.find(stream), stream);
  }
}
