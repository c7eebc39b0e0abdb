import { lastAtOrBelow } from '../time/search.js';
import { USUAL_QPM } from './make.js';
import type { Score, Ticks } from './model.js';

/** Converts between a score's ticks and seconds. Of several tempos at one time, the last holds. */
export class ScoreClock {
  readonly #ticks: Ticks[] = [0];
  readonly #seconds = [0];
  /** Seconds in a tick. */
  readonly #steps: number[];

  /** The tempos must be in order. */
  constructor({ tempos, resolution }: Pick<Score, 'tempos' | 'resolution'>) {
    this.#steps = [60 / USUAL_QPM / resolution];
    for (const { time, qpm } of tempos) {
      this.#seconds.push(this.secondsAt(time));
      this.#ticks.push(time);
      this.#steps.push(60 / qpm / resolution);
    }
  }

  secondsAt(time: number): number {
    const i = Math.max(0, lastAtOrBelow(this.#ticks, time));
    return this.#seconds[i]! + (time - this.#ticks[i]!) * this.#steps[i]!;
  }

  /** It is not rounded. */
  ticksAt(seconds: number): number {
    const i = Math.max(0, lastAtOrBelow(this.#seconds, seconds));
    return this.#ticks[i]! + (seconds - this.#seconds[i]!) / this.#steps[i]!;
  }
}
