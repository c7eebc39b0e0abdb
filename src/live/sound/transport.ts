// Ties the performance's beats to the frames of the audio clock. It rests while nothing sounds, so that a
// pause for thought takes up no beats.
import { type TempoChange, TempoMap } from '../../time/tempo-map.js';
import type { Beats, Frames } from '../../time/units.js';

export class Transport {
  /** The beat that it is to start from, while it waits for that. */
  cue: Beats | undefined;
  #map: TempoMap;
  /** The clock's frame of beat 0, while it rolls. */
  #origin: Frames | undefined;
  readonly #soonest: () => Frames;

  /** `soonest` gives the first frame that a change can still reach. */
  constructor(tempos: Iterable<TempoChange>, soonest: () => Frames) {
    this.#map = new TempoMap(tempos);
    this.#soonest = soonest;
  }

  get isRolling(): boolean {
    return this.#origin !== undefined;
  }

  /** The first position that a change can still reach, or undefined at rest. */
  get position(): Beats | undefined {
    return this.beatAt(this.#soonest());
  }

  beatAt(frame: Frames): Beats | undefined {
    return this.#origin === undefined ? this.cue : this.#map.beatAt(frame - this.#origin);
  }

  readonly frameAt = (beat: Beats): Frames =>
    this.#origin === undefined ? Infinity : this.#origin + this.#map.frameAt(beat);

  bpmAt(beat: Beats): number {
    return this.#map.bpmAt(this.#map.exactFrameAt(beat));
  }

  /** The position stays where it is, even if the tempos before it change. */
  setTempos(tempos: Iterable<TempoChange>): void {
    const [before, { position }] = [this.#map, this];
    this.#map = new TempoMap(tempos);
    if (this.#origin !== undefined)
      this.#origin += before.frameAt(position!) - this.#map.frameAt(position!);
  }

  /** Starts from the cue, if there is one. */
  roll(): void {
    if (this.cue !== undefined) this.#origin = this.#soonest() - this.#map.frameAt(this.cue);
    this.cue = undefined;
  }

  rest(): void {
    this.#origin = this.cue = undefined;
  }
}
