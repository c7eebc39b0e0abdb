import { now } from '../../time/now.js';
import { FRAMES_PER_MICROSECOND, type Frames } from '../../time/units.js';
import type { Output, OutputContext } from './output.js';

/** Takes blocks just as a device with an exact clock would, underruns included, and drops them. */
export class NullOutput implements Output {
  readonly isLive = true;
  readonly #context: OutputContext;
  #timer: NodeJS.Timeout | undefined;
  #written: Frames = 0;
  /** When frame 0 left. Nothing leaves until the queue has been filled. */
  #origin = Infinity;

  constructor(context: OutputContext) {
    this.#context = context;
  }

  get isFlowing(): boolean {
    return this.#written > 0;
  }

  async open(): Promise<void> {}

  wantsBlock(): boolean {
    const { bufferFrames, bufferCount } = this.#context;
    const left = Math.max(0, (now() - this.#origin) * FRAMES_PER_MICROSECOND);
    return this.#written - left <= (bufferCount - 1) * bufferFrames;
  }

  write(_block: Float32Array, frames: Frames): void {
    const { bufferFrames, bufferCount, meter, time, wake } = this.#context;
    const instant = now();
    const late = instant - this.#origin - this.#written / FRAMES_PER_MICROSECOND;
    if (late > 0) {
      meter.countUnderrun();
      this.#origin += late;
    }
    this.#written += frames;
    if (!this.#timer && this.#written >= bufferCount * bufferFrames) {
      this.#origin = instant;
      this.#timer = setInterval(wake, Math.min(5, bufferFrames / FRAMES_PER_MICROSECOND / 2000));
    }
    time.publish(this.#origin, this.#written);
  }

  hasDelivered(frame: Frames): boolean {
    return this.#context.time.heard() >= frame;
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
  }
}
