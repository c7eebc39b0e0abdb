import { type Frames, SAMPLE_RATE } from '../../time/units.js';
import type { Tunable } from '../processor.js';

/** Ring modulation: each tone becomes two, `hz` above and below it. */
export class Robot implements Tunable<{ hz: number }> {
  #step: number;
  /** The carrier had gone through `#turns` cycles at this frame. */
  #origin: Frames;
  #turns = 0;
  #next: Frames;

  /** The carrier is a cosine from frame `origin`, so at 0 Hz it changes nothing. */
  constructor(hz: number, origin: Frames) {
    this.#step = hz / SAMPLE_RATE;
    this.#origin = this.#next = origin;
  }

  tune({ hz }: { hz: number }): void {
    this.#turns = (this.#turns + (this.#next - this.#origin) * this.#step) % 1;
    this.#origin = this.#next;
    this.#step = hz / SAMPLE_RATE;
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    this.#next = start + frames;
    for (let frame = 0; frame < frames; frame++) {
      const phase = this.#turns + (start + frame - this.#origin) * this.#step;
      const carrier = Math.cos(2 * Math.PI * (phase - Math.floor(phase)));
      samples[2 * frame]! *= carrier;
      samples[2 * frame + 1]! *= carrier;
    }
  }
}
