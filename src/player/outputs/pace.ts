import { FRAMES_PER_MICROSECOND, type Frames, type Microseconds } from '../../time/units.js';

/** Long enough to span a sound server's bursts, and short enough to follow a crystal's drift. */
const WINDOW: Microseconds = 500_000;
/** A greater error is a gap or a start, and is put right at once. A smaller one is slewed away. */
const MAX_SLEWED: Microseconds = 5_000;
const SLEW_TIME: Microseconds = 250_000;

/**
 * Finds a device's clock from the times at which it took frames. Each report gives a time at which
 * frame 0 would have left. Scheduling can make a report late but never early, so the earliest of the
 * recent ones is the truth.
 */
export class Pace {
  origin = Infinity;
  /** The earliest in the half window under way, and in the one before. */
  #current = Infinity;
  #previous = Infinity;
  #turned: Microseconds = 0;
  #reported: Microseconds = 0;

  /** What was reported before no longer holds. */
  forget(): void {
    this.#current = this.#previous = Infinity;
  }

  report(frame: Frames, time: Microseconds): void {
    if (time - this.#turned >= WINDOW / 2) {
      this.#previous = this.#current;
      this.#current = Infinity;
      this.#turned = time;
    }
    this.#current = Math.min(this.#current, time - frame / FRAMES_PER_MICROSECOND);
    const earliest = Math.min(this.#current, this.#previous);
    const error = earliest - this.origin;
    const share = Math.min(1, (time - this.#reported) / SLEW_TIME);
    this.origin = Math.abs(error) > MAX_SLEWED ? earliest : this.origin + error * share;
    this.#reported = time;
  }
}
