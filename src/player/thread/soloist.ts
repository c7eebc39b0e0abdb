import type { Engine } from '../../score/synth/engine.js';
import type { Frames } from '../../time/units.js';
import { Agenda } from '../agenda.js';

/** The synth of a live session. It plays each booking on its own frame of the player's clock. */
export class Soloist {
  readonly agenda = new Agenda((bytes) => this.engine.send(bytes));
  readonly engine: Engine;

  constructor(engine: Engine) {
    this.engine = engine;
  }

  /** Adds `count` frames, from frame `position` of the clock, at frame `first` of `sum`. */
  addTo(sum: Float32Array, first: Frames, count: Frames, position: Frames): void {
    const end = position + count;
    for (let now = position; now < end;) {
      this.agenda.advance(now);
      const until = Math.min(end, this.agenda.next);
      this.engine.addTo(sum, first + now - position, until - now);
      now = until;
    }
  }
}
