import type { Clock } from '../player/clock.js';
import { END, JUMP } from '../player/marks.js';
import { FRAMES_PER_MICROSECOND, type Microseconds } from '../time/units.js';

/** Follows a player's clock through its pauses and jumps, so that each input is placed where it was made. */
export class Follower {
  readonly #clock: Clock;
  readonly #onJump: (from: Microseconds, to: Microseconds) => void;
  /** The last mark that it has passed, and that of the last jump. */
  #mark: number;
  #jump: number;

  constructor(clock: Clock, onJump: (from: Microseconds, to: Microseconds) => void) {
    this.#clock = clock;
    this.#onJump = onJump;
    this.#mark = this.#jump = clock.marks.find(clock.stream.heard());
  }

  /**
   * Goes on to an instant, and gives the time in the track then. That runs on past the track's end, so
   * that a last note can be hit late. There is none for an instant before a jump that it has passed.
   */
  moveTo(instant: Microseconds): { time: Microseconds; isPaused: boolean } | undefined {
    const { marks, stream } = this.#clock;
    const frame = stream.at(instant);
    const mark = marks.find(frame);
    for (this.#mark = Math.max(this.#mark, marks.first); this.#mark < mark;) {
      if (marks.kindOf(++this.#mark) !== JUMP) continue;
      const at = marks.streamOf((this.#jump = this.#mark));
      this.#onJump(this.#timeBy(this.#mark - 1, at), this.#timeBy(this.#mark, at));
    }
    if (mark < this.#jump || frame < marks.streamOf(mark)) return undefined;
    const isPaused = marks.speedOf(mark) === 0 && marks.kindOf(mark) !== END;
    return { time: this.#timeBy(mark, frame), isPaused };
  }

  #timeBy(mark: number, frame: number): Microseconds {
    const { marks } = this.#clock;
    const beyond = marks.kindOf(mark) === END ? frame - marks.streamOf(mark) : 0;
    return Math.round((marks.positionBy(mark, frame) + beyond) / FRAMES_PER_MICROSECOND) + 0;
  }
}
