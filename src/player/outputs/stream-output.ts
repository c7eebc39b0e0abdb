import { CHANNEL_COUNT, type Frames, SAMPLE_RATE } from '../../time/units.js';
import { NullOutput } from './null-output.js';
import type { Output, OutputContext } from './output.js';

/** A paced stream that falls further behind than this loses blocks, each run of which is an underrun. */
const MAX_BACKLOG = 10 * SAMPLE_RATE;

/** Posts blocks to the thread that owns a Writable: as fast as that takes them, or in real time. */
export class StreamOutput implements Output {
  readonly isLive: boolean;
  readonly #context: OutputContext;
  readonly #post: (samples: Float32Array) => void;
  readonly #pacer: NullOutput | undefined;
  /** Where in the stream each block starts that has been posted and not yet taken. */
  readonly #posted: Frames[] = [];
  #written: Frames = 0;
  #isLosing = false;

  constructor(context: OutputContext, isPaced: boolean, post: (samples: Float32Array) => void) {
    this.isLive = isPaced;
    this.#context = context;
    this.#post = post;
    this.#pacer = isPaced ? new NullOutput(context) : undefined;
  }

  get isFlowing(): boolean {
    return this.#pacer?.isFlowing ?? false;
  }

  async open(): Promise<void> {}

  wantsBlock(): boolean {
    return this.#pacer?.wantsBlock() ?? this.#posted.length < this.#context.bufferCount;
  }

  write(block: Float32Array, frames: Frames): void {
    const isFull = this.isLive && this.#posted.length * frames > MAX_BACKLOG;
    if (isFull && !this.#isLosing) this.#context.meter.countUnderrun();
    this.#isLosing = isFull;
    if (!isFull) {
      this.#post(block.slice(0, frames * CHANNEL_COUNT));
      this.#posted.push(this.#written);
    }
    this.#written += frames;
    if (this.#pacer) this.#pacer.write(block, frames);
    else this.#context.time.publish(-Infinity, this.#written);
  }

  /** The stream has finished with the oldest block. */
  take(): void {
    this.#posted.shift();
  }

  hasDelivered(frame: Frames): boolean {
    return (this.#posted[0] ?? Infinity) >= frame && this.#context.time.heard() >= frame;
  }

  async close(): Promise<void> {
    await this.#pacer?.close();
  }
}
