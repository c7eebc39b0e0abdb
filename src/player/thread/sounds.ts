import { Sound } from '../../audio/stretch/sound.js';
import type { SoundId } from '../protocol.js';

/** The audio that the worker holds. A `Sound` stays the same object when its samples come and go. */
export class Sounds {
  /** Rises with each change. */
  version = 0;
  readonly #sounds = new Map<SoundId, Sound>();
  readonly #onSpent: (padded: Float32Array) => void;

  constructor(onSpent: (padded: Float32Array) => void) {
    this.#onSpent = onSpent;
  }

  get(id: SoundId): Sound {
    if (!this.#sounds.has(id)) this.#sounds.set(id, new Sound());
    return this.#sounds.get(id)!;
  }

  set(id: SoundId, padded: Float32Array | undefined): void {
    const old = this.get(id).swap(padded);
    this.version++;
    // A path may be loaded again, but no number is used twice.
    if (!padded && typeof id === 'number') this.#sounds.delete(id);
    if (old) this.#onSpent(old);
  }
}
