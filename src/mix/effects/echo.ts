import { backend } from '../../audio/kernels.js';
import type { Frames } from '../../time/units.js';
import { ease } from '../blend.js';
import type { Param } from '../params.js';
import { makeBlock, type Tunable } from '../processor.js';
import { RAMP_FRAMES } from '../span.js';

const repeats = makeBlock();

/** Adds repeats: the first at full level, and each later one `feedback` times the last. */
export class Echo implements Tunable<{ feedback: number }> {
  readonly #period: Param;
  readonly #feedback: Float32Array;
  readonly #fadeIn: Frames;
  readonly #line: Float32Array;
  readonly #length: Frames;
  readonly #kernels = backend().kernels;
  #write: Frames = 0;
  #heard: Frames = 0;
  /** When the period changes, the old delay fades into the new over `#fading` more frames. */
  #delay: Frames = 0;
  #oldDelay: Frames = 0;
  #fading: Frames = 0;

  /** The input's first `fadeIn` frames are faded, so that no repeat starts with a click. */
  constructor(period: Param, longest: Frames, feedback: number, fadeIn: Frames) {
    this.#period = period;
    this.#feedback = Float32Array.of(feedback);
    this.#fadeIn = fadeIn;
    this.#length = Math.ceil(longest) | 0;
    this.#line = new Float32Array(2 * this.#length);
  }

  tune({ feedback }: { feedback: number }): void {
    this.#feedback[0] = feedback;
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    const periods = this.#period.values(start, frames);
    const length = this.#length;
    for (let first = 0, count; first < frames; first += count) {
      const wanted = Math.min(Math.round(periods[first]!), length) | 0;
      if (wanted !== this.#delay && this.#fading === 0) {
        this.#fading = this.#delay === 0 ? 0 : RAMP_FRAMES;
        this.#oldDelay = this.#delay;
        this.#delay = wanted;
      }
      const write = this.#write;
      const read = (write - this.#delay + length) % length;
      const isFading = this.#fading > 0 || this.#heard < this.#fadeIn;
      const most = isFading
        ? 1
        : Math.min(frames - first, this.#delay, length - write, length - read);
      count = this.#period.steady === undefined ? 1 : most;
      while (count < most && periods[first + count] === periods[first]) count++;

      this.#kernels.copyFrames(this.#line, 2 * read, repeats, 0, count);
      if (this.#fading > 0) this.#mixInOldDelay();
      this.#kernels.echoFrames(
        samples,
        2 * first,
        repeats,
        this.#line,
        2 * write,
        this.#feedback,
        count,
      );
      if (this.#heard < this.#fadeIn) {
        const share = ease(++this.#heard / (this.#fadeIn + 1));
        this.#line[2 * write]! *= share;
        this.#line[2 * write + 1]! *= share;
      }
      this.#write = (write + count) % length;
    }
  }

  #mixInOldDelay(): void {
    const share = ease(this.#fading-- / (RAMP_FRAMES + 1));
    const read = 2 * ((this.#write - this.#oldDelay + this.#length) % this.#length);
    for (let i = 0; i < 2; i++) repeats[i]! += (this.#line[read + i]! - repeats[i]!) * share;
  }
}
