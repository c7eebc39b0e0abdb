import { lastAtOrBelow } from './search.js';
import { type Beats, type Frames, FRAMES_PER_MINUTE } from './units.js';

export interface TempoChange {
  readonly at: Beats;
  readonly bpm: number;
  /** Its exact time, where that does not follow from the changes before it. */
  readonly frame?: number;
}

/** Converts between beats and frames under a tempo that changes in steps. */
export class TempoMap {
  readonly #beats: Beats[] = [];
  /** Not rounded, so that no error builds up from change to change. */
  readonly #frames: number[] = [];
  readonly #bpms: number[] = [];

  /** `changes` are ordered by `at` and start at beat 0. Of several on one beat, the last holds. */
  constructor(changes: Iterable<TempoChange>) {
    for (const { at, bpm, frame } of changes) {
      this.#frames.push(frame ?? (this.#beats.length === 0 ? 0 : this.exactFrameAt(at)));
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

  /** Fills `target` from index `first` up to `end` with the beats at `frame + index + offset`. */
  fillBeats(target: Float64Array, first: number, end: number, frame: Frames, offset = 0): void {
    const frames = this.#frames;
    for (let at = first, i = this.#stepAt(frame + first); at < end; i++) {
      const stop = i + 1 < frames.length ? Math.min(end, Math.ceil(frames[i + 1]!) - frame) : end;
      const beat = this.#beats[i]!;
      const origin = frames[i]! - offset;
      const slope = this.#bpms[i]! / FRAMES_PER_MINUTE;
      for (; at < stop; at++) target[at] = beat + (frame + at - origin) * slope;
    }
  }

  /** Fills `target` up to `end` with the length of a beat at `frame + index`, or at `floor` if later. */
  fillPeriods(target: Float64Array, end: number, frame: Frames, floor: Frames): void {
    const frames = this.#frames;
    // A change holds from its own frame, which may be rounded down.
    for (let at = 0, i = this.#stepAt(Math.max(frame, floor) + 1); at < end; i++) {
      const stop =
        i + 1 < frames.length ? Math.min(end, Math.ceil(frames[i + 1]!) - 1 - frame) : end;
      const period = FRAMES_PER_MINUTE / this.#bpms[i]!;
      for (; at < stop; at++) target[at] = period;
    }
  }

  bpmAt(frame: number): number {
    return this.#bpms[this.#stepAt(frame)]!;
  }

  /** The slowest and the fastest tempo from one frame to another. */
  rangeWithin(start: Frames, end: Frames): [number, number] {
    const bpms = this.#bpms.slice(this.#stepAt(start), this.#stepAt(end) + 1).sort((a, b) => a - b);
    return [bpms[0]!, bpms.at(-1)!];
  }

  /** The beats of the changes after `from`, up to and with `to`. */
  changesWithin(from: Beats, to: Beats): Beats[] {
    const beats = this.#beats;
    return beats.slice(lastAtOrBelow(beats, from) + 1, lastAtOrBelow(beats, to) + 1);
  }

  /** The changes that decide the frames from `start` to `end`, from which a worker can make their map. */
  excerpt(start: Frames, end: Frames): TempoChange[] {
    const first = this.#stepAt(start);
    return this.#beats.slice(first, this.#stepAt(end) + 1).map((at, i) => {
      return { at, bpm: this.#bpms[first + i]!, frame: this.#frames[first + i]! };
    });
  }

  /** The first tempo also holds before beat 0. */
  #stepAt(frame: number): number {
    return Math.max(0, lastAtOrBelow(this.#frames, frame));
  }
}
