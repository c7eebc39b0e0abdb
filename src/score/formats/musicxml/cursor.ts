// Time in a measure, and the ticks that can hold it.
import { MAX_RESOLUTION } from '../../limits.js';
import { EPSILON } from './written.js';

/** For a score whose times no resolution holds exactly. It divides by all of 1 to 10, and by 128. */
const ROUNDED_RESOLUTION = 40_320;
const MAX_FACTOR = 100_000;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
const isWhole = (value: number) => Math.abs(value - Math.round(value)) < 1e-6;

/** The fewest ticks in a quarter note that make every length whole. */
export class Grid {
  resolution = 1;
  isExact = true;

  /** Makes room for one step of a `<divisions>`. */
  admitDivisions(divisions: number): void {
    if (Number.isInteger(divisions)) this.#refine(divisions / gcd(divisions, this.resolution));
  }

  /** Makes room for a length in quarter notes. */
  admit(length: number): void {
    if (!this.isExact) return;
    const ticks = length * this.resolution;
    let factor = 1;
    while (factor <= MAX_FACTOR && !isWhole(ticks * factor)) factor++;
    this.#refine(factor > MAX_FACTOR ? Infinity : factor);
  }

  #refine(factor: number): void {
    this.isExact &&= this.resolution * factor <= MAX_RESOLUTION;
    this.resolution = this.isExact ? this.resolution * factor : ROUNDED_RESOLUTION;
  }
}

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
