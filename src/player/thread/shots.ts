import type { Sound } from '../../audio/stretch/sound.js';
import type { Sampler } from '../../mix/live/sampler.js';
import type { Frames } from '../../time/units.js';

interface Shot {
  readonly sound: Sound;
  readonly gain: number;
  readonly at: Frames;
}

/** Samples that wait for their frame of the track. */
export class Shots {
  readonly #sampler: Sampler;
  /** Once sorted, the last first. */
  #waiting: Shot[] = [];
  #isSorted = true;

  constructor(sampler: Sampler) {
    this.#sampler = sampler;
  }

  add(sound: Sound, gain: number, at: Frames): void {
    this.#waiting.push({ sound, gain, at });
    this.#isSorted = false;
  }

  /** Forgets those of one sound, or all. */
  clear(sound?: Sound): void {
    this.#waiting = this.#waiting.filter((shot) => sound && shot.sound !== sound);
  }

  /** One whose frame has passed is fired at once. */
  fireWithin(start: Frames, frames: Frames): void {
    const waiting = this.#waiting;
    if (!this.#isSorted) waiting.sort((a, b) => b.at - a.at);
    this.#isSorted = true;
    while (waiting.length > 0 && waiting[waiting.length - 1]!.at < start + frames) {
      const { sound, gain, at } = waiting.pop()!;
      this.#sampler.fire(sound, gain, Math.max(0, at - start));
    }
  }
}
