import type { Frames } from '../../time/units.js';
import { ease } from '../blend.js';
import type { Param } from '../params.js';
import type { Processor } from '../processor.js';
import { RAMP_FRAMES } from '../span.js';

/** What is fed back is untouched up to this level, and never reaches twice it. */
const HEADROOM = 2;
/** A repeat below this is silence, and would soon be a slow subnormal number. */
const MIN_SAMPLE = 1e-20;

function contain(sample: number): number {
  const size = Math.abs(sample);
  if (size <= HEADROOM) return size < MIN_SAMPLE ? 0 : sample;
  return (sample / size) * HEADROOM * (2 - HEADROOM / size);
}

/** Adds repeats: the first at full level, and each later one `feedback` times the last. */
export class Echo implements Processor {
  readonly #period: Param;
  readonly #feedback: number;
  readonly #fadeIn: Frames;
  readonly #line: Float32Array;
  #write = 0;
  #heard = 0;
  /** When the period changes, the old delay fades into the new over `#fading` more frames. */
  #delay = 0;
  #oldDelay = 0;
  #fading = 0;

  /** The input's first `fadeIn` frames are faded, so that no repeat starts with a click. */
  constructor(period: Param, longest: Frames, feedback: number, fadeIn: Frames) {
    this.#period = period;
    this.#feedback = feedback;
    this.#fadeIn = fadeIn;
    this.#line = new Float32Array(2 * (Math.ceil(longest) + 1));
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    const periods = this.#period.values(start, frames);
    const line = this.#line;
    for (let first = 0, end; first < frames; first = end) {
      const period = periods[first]!;
      const wanted = Math.min(2 * Math.round(period), line.length - 2) | 0;
      if (wanted !== this.#delay && this.#fading === 0) {
        this.#fading = this.#delay === 0 ? 0 : RAMP_FRAMES;
        this.#oldDelay = this.#delay;
        this.#delay = wanted;
      }
      end = first + 1;
      if (this.#fading > 0 || this.#heard < this.#fadeIn) {
        this.#fade(samples, first);
        continue;
      }
      while (end < frames && periods[end] === period) end++;
      this.#repeat(samples, first, end);
    }
  }

  #repeat(samples: Float32Array, first: number, end: number): void {
    const line = this.#line;
    const feedback = this.#feedback;
    let write = this.#write;
    let read = (write - this.#delay + line.length) % line.length;
    for (let i = 2 * first; i < 2 * end; i++) {
      const sample = samples[i]!;
      const repeat = line[read]!;
      line[write] = sample + contain(repeat * feedback);
      samples[i] = sample + repeat;
      if (++write === line.length) write = 0;
      if (++read === line.length) read = 0;
    }
    this.#write = write;
  }

  #fade(samples: Float32Array, frame: number): void {
    const line = this.#line;
    const old = this.#fading > 0 ? ease(this.#fading-- / (RAMP_FRAMES + 1)) : 0;
    const input = this.#heard < this.#fadeIn ? ease(++this.#heard / (this.#fadeIn + 1)) : 1;
    for (let i = 2 * frame; i < 2 * frame + 2; i++) {
      const write = this.#write + line.length;
      const repeat =
        line[(write - this.#delay) % line.length]! * (1 - old) +
        line[(write - this.#oldDelay) % line.length]! * old;
      line[this.#write] = samples[i]! * input + contain(repeat * this.#feedback);
      samples[i]! += repeat;
      this.#write = (write + 1) % line.length;
    }
  }
}
