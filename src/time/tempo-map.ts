import { lastAtOrBelow } from './search.js';
import { type Beats, type Frames, FRAMES_PER_MINUTE } from './units.js';

export interface TempoChange {
  readonly at: Beats;
  readonly bpm: number;
}

/** Converts between beats and frames under a tempo that changes in steps. */
export class TempoMap {
  readonly #beats: Beats[] = [];
  /** Not rounded, so that no error builds up from change to change. */
  readonly #frames: number[] = [];
  readonly #bpms: number[] = [];

  /** `changes` are ordered by `at` and start at beat 0. Of several on one beat, the last holds. */
  constructor(changes: Iterable<TempoChange>) {
    for (const { at, bpm } of changes) {
      this.#frames.push(this.#beats.length === 0 ? 0 : this.exactFrameAt(at));
      this.#beats.push(at);
      this.#bpms.push(bpm);
    }
  }

  /** The frame of a beat: its exact time from beat 0, rounded once. */
  frameAt(position: Beats): Frames {
    return Math.round(this.exactFrameAt(position));
  }

  exactFrameAt(position: Beats): number {
    const i = Math.max(0, lastAtOrBelow(this.#beats, position));
    return this.#frames[i]! + ((position - this.#beats[i]!) * FRAMES_PER_MINUTE) / this.#bpms[i]!;
  }

  beatAt(frame: number): Beats {
    const i = this.#stepAt(frame);
    return this.#beats[i]! + ((frame - this.#frames[i]!) * this.#bpms[i]!) / FRAMES_PER_MINUTE;
  }

  /** The tempo at a frame, and the first whole frame from which it may be another. */
  stepAt(frame: number): { bpm: number; end: Frames } {
    const i = this.#stepAt(frame);
    return { bpm: this.#bpms[i]!, end: Math.ceil(this.#frames[i + 1] ?? Infinity) };
  }

  /** The first tempo also holds before beat 0. */
  #stepAt(frame: number): number {
    return Math.max(0, lastAtOrBelow(this.#frames, frame));
  }
}
