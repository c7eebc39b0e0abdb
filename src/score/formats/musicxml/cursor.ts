import { EPSILON } from './written.js';

/**
 * The place in a measure, in quarter notes. Programs round the durations of tuplets that their divisions
 * cannot hold, and then count `<backup>` in the rounded ones. So it keeps that count beside the true place.
 */
export class Cursor {
  at = 0;
  #counted = 0;
  /** The true place of each count at which the two have differed. */
  readonly #places = new Map<number, number>();

  /** Passes a note. */
  advance(stated: number, length: number): void {
    this.at += length;
    this.#counted += stated;
    if (Math.abs(this.at - this.#counted) > EPSILON) this.#places.set(this.#key, this.at);
  }

  /** Goes forward or back, and tells whether that stayed in the measure. */
  move(distance: number): boolean {
    const exact = this.at + distance;
    this.#counted += distance;
    const isInside = Math.max(exact, this.#counted) > -EPSILON;
    if (distance < 0 && Math.min(exact, this.#counted) < EPSILON) this.at = this.#counted = 0;
    else this.at = this.#places.get(this.#key) ?? this.#counted;
    return isInside;
  }

  get #key(): number {
    return Math.round(this.#counted * 1e6);
  }
}
