import { backend } from '../../audio/kernels.js';
import { type Frames, SAMPLE_RATE } from '../../time/units.js';
import type { Param } from '../params.js';
import { MAX_BLOCK } from '../processor.js';

/** How long a control takes to reach a new value: 20 ms, which bridges the steps of a game's frames. */
export const GLIDE_FRAMES = SAMPLE_RATE / 50;

/** A live control. It moves to each new value in a straight line, or if geometric by equal ratios. */
export class Glide implements Param {
  readonly steady = undefined;
  value: number;
  target: number;
  /** Frames until it is there. */
  left: Frames = 0;
  readonly #isGeometric: boolean;
  readonly #values = new Float64Array(MAX_BLOCK);
  /** How many of `#values` are known to hold the target. */
  #filled = 0;

  constructor(value: number, isGeometric = false) {
    this.value = this.target = value;
    this.#isGeometric = isGeometric;
  }

  set(target: number, frames: Frames = GLIDE_FRAMES): void {
    this.target = target;
    if (frames === 0) this.value = target;
    this.left = this.value === target ? 0 : frames;
    this.#filled = 0;
  }

  /** Each call moves it on by `frames`. */
  values(_start: Frames, frames: Frames): Float64Array {
    const values = this.#values;
    const moving = Math.min(frames, this.left);
    if (moving > 0) {
      const ratio = this.#isGeometric ? (this.target / this.value) ** (1 / this.left) : 1;
      const step = this.#isGeometric ? 0 : (this.target - this.value) / this.left;
      let value = this.value;
      for (let i = 0; i < moving; i++) values[i] = value = value * ratio + step;
      this.left -= moving;
      values[moving - 1] = this.value = this.left === 0 ? this.target : value;
    }
    if (this.#filled < frames) values.fill(this.target, moving, frames);
    this.#filled = moving > 0 ? 0 : Math.max(this.#filled, frames);
    return values;
  }
}

/** A gain that glides. */
export class Fader extends Glide {
  get isOpen(): boolean {
    return this.left === 0 && this.value === 1;
  }

  get isShut(): boolean {
    return this.left === 0 && this.value === 0;
  }

  scale(samples: Float32Array, frames: Frames): void {
    if (!this.isOpen) backend().kernels.scaleFrames(samples, 0, this.values(0, frames), frames);
  }
}
