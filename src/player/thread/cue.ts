import { type Frames, SAMPLE_RATE } from '../../time/units.js';
import type { Lane } from './lane.js';
import type { Repertoire } from './repertoire.js';

/** Effects are given at most this much of what came before a jump. */
export const MAX_LEAD = 4 * SAMPLE_RATE;
/** One step of one lane, which is short enough to fit between two blocks. */
const STEP_FRAMES = 1024;

/** Lanes that are being made ready, in the time between blocks, to take over at some frame. */
export class Cue {
  readonly lanes: Lane[] = [];
  readonly #repertoire: Repertoire;
  readonly #keys: readonly string[];
  readonly #lead: Frames;

  constructor(repertoire: Repertoire, keys: readonly string[], lead: Frames = MAX_LEAD) {
    this.#repertoire = repertoire;
    this.#keys = keys;
    this.#lead = Math.min(lead, MAX_LEAD);
  }

  /** Does a little toward `frame`, which may rise from call to call. False if there is nothing that it can do. */
  step(frame: Frames): boolean {
    const { lanes } = this;
    if (lanes.length < this.#keys.length) {
      lanes.push(this.#repertoire.lane(this.#keys[lanes.length]!, frame, this.#lead));
      return true;
    }
    for (let i = 0; i < lanes.length; i++) {
      const lane = lanes[i]!;
      const frames = Math.min(STEP_FRAMES, frame - lane.position);
      if (frames <= 0 || !lane.canReach(lane.position + frames)) continue;
      lane.skip(frames);
      return true;
    }
    return false;
  }

  /** Whether it stands at `frame`, with the music for `ahead` frames more. */
  isAt(frame: Frames, ahead: Frames): boolean {
    return (
      this.lanes.length === this.#keys.length &&
      this.lanes.every((lane) => lane.position === frame && lane.canReach(frame + ahead))
    );
  }
}
