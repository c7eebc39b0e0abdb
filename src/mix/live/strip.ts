import type { Frames } from '../../time/units.js';
import { Fader, GLIDE_FRAMES } from './glide.js';
import { LiveInsert } from './live-insert.js';
import type { EffectSettings } from './settings.js';

/** A mixer's channel: live effects in the order of a deck's chain, and then a fader. */
export class Strip {
  readonly fader = new Fader(1);
  readonly #inserts: LiveInsert[] = [];
  readonly #byId = new Map<number, LiveInsert>();
  /** Until sound has passed, there is nothing for a change to click against. */
  #glide: Frames = 0;

  setGain(gain: number): void {
    this.fader.set(gain, this.#glide);
  }

  /** Adds the effect, or changes the one that has this id. */
  setEffect(id: number, settings: EffectSettings): void {
    const known = this.#byId.get(id);
    if (known) return known.set(settings);
    const insert = new LiveInsert(settings, this.#glide);
    this.#byId.set(id, insert);
    this.#inserts.splice(this.#inserts.findLastIndex((o) => o.rank <= insert.rank) + 1, 0, insert);
  }

  removeEffect(id: number): void {
    this.#byId.get(id)?.remove(this.#glide);
    this.#byId.delete(id);
    this.#sweep();
  }

  process(samples: Float32Array, frames: Frames, tempo: number): void {
    this.#glide = GLIDE_FRAMES;
    for (let i = 0; i < this.#inserts.length; i++)
      this.#inserts[i]!.process(samples, frames, tempo);
    this.#sweep();
    this.fader.scale(samples, frames);
  }

  #sweep(): void {
    for (let i = this.#inserts.length - 1; i >= 0; i--) {
      if (this.#inserts[i]!.isGone) this.#inserts.splice(i, 1);
    }
  }
}
