import type { Source, SourceError } from '../../source.js';
import type { Action } from './actions.js';
import type { Placed } from './ast.js';
import { MAX_CHANGES, MAX_PLAYED_DEPTH, MAX_STEPS } from './limits.js';

/** Where playing has got to in the text, for messages, and what it has cost, for the limits. */
export class Cursor {
  /** While a variable plays, the text that defined it. */
  source!: Source;
  #offset = 0;
  #steps = 0;
  #depth = 0;
  #changes = 0;
  readonly #warned = new Set<string>();

  /** Each text has all the steps to itself. */
  start(source: Source): void {
    this.source = source;
    this.#steps = 0;
    this.#warned.clear();
  }

  /** Moves to an event, and pays for it. A variable's value has no one place, so the last one stands. */
  visit(event: Action, steps = 1): void {
    if (event.type !== 'captured') this.#offset = event.offset;
    this.spend(steps);
  }

  /** Every loop whose length a text can choose pays here, so no text can keep the reader busy. */
  spend(steps: number): void {
    this.foresee(steps);
    this.#steps += steps;
  }

  /** Throws if so many more steps would be too many. */
  foresee(steps: number): void {
    if (this.#steps + steps > MAX_STEPS) throw this.overLimit(MAX_STEPS, 'steps to play');
  }

  /** Goes one level into an event. */
  enter(): void {
    if (++this.#depth > MAX_PLAYED_DEPTH)
      throw this.overLimit(MAX_PLAYED_DEPTH, 'levels of variables and brackets');
  }

  /** Undoes `enter`. */
  leave(): void {
    this.#depth--;
  }

  /** Does some work on events whose offsets are in another text, or in the same one. */
  within<T>(source: Source, work: () => T): T {
    const [outer, offset] = [this.source, this.#offset];
    this.source = source;
    const result = work();
    this.source = outer;
    this.#offset = offset;
    return result;
  }

  /** Counts a change of an attribute that has to be remembered. */
  countChange(): void {
    if (++this.#changes > MAX_CHANGES)
      throw this.overLimit(MAX_CHANGES, 'global attributes, tempos and keys');
  }

  /** Said once, however often it is played. */
  warn(cause: string): void {
    if (this.#warned.has(cause)) return;
    this.#warned.add(cause);
    this.source.warn(cause, this.#offset);
  }

  /** The error for a fault of the event in hand, or of a piece of it. */
  error(cause: string, piece?: Placed): SourceError {
    return this.source.error(cause, piece?.offset ?? this.#offset);
  }

  /** The error for too many of something. */
  overLimit(limit: number, noun: string): SourceError {
    const cause = `it has more than the limit of ${limit} ${noun}`;
    return this.source.error(cause, this.#offset, 'out_of_range');
  }
}
