import type { Action, Of } from './actions.js';
import type { Duration } from './ast.js';
import type { Cursor } from './cursor.js';
import { millisecondsOf } from './durations.js';
import type { Lisp } from './lisp.js';
import type { Voice } from './part.js';
import type { Variables } from './variables.js';

/** As much of a voice as lengths depend on. */
type Pace = Pick<Voice, 'tempo' | 'duration' | 'pass'>;

export function isOnPass({ passes }: Of<'ending'>, pass: number, cursor: Cursor): boolean {
  cursor.spend(passes.length);
  return passes.some(([first, last]) => first <= pass && pass <= last);
}

/** Finds how long the inside of a cram would last. As in Alda, attributes there do not count. */
export class Measure {
  readonly #cursor: Cursor;
  readonly #lisp: Lisp;
  readonly #variables: Variables;

  constructor(cursor: Cursor, lisp: Lisp, variables: Variables) {
    this.#cursor = cursor;
    this.#lisp = lisp;
    this.#variables = variables;
  }

  /** In milliseconds, for a voice, which stays as it is. */
  inside(cram: Of<'cram'>, { tempo, duration, pass }: Voice): number {
    return this.#all(cram.events, { tempo, duration, pass });
  }

  /** In milliseconds, of a duration or else of the last that was given. */
  length(given: Duration | undefined, pace: Pace): number {
    const duration = given ?? pace.duration;
    if (duration.length > 1) this.#cursor.spend(duration.length);
    return millisecondsOf(duration, pace.tempo);
  }

  #all(events: Action[], pace: Pace): number {
    let total = 0;
    for (const event of events) total += this.#one(event, pace);
    return total;
  }

  #one(event: Action, pace: Pace): number {
    this.#cursor.enter();
    this.#cursor.visit(event);
    const length = this.#lengthOf(event, pace);
    this.#cursor.leave();
    return length;
  }

  #lengthOf(event: Action, pace: Pace): number {
    switch (event.type) {
      case 'note':
      case 'rest':
        pace.duration = event.duration ?? pace.duration;
        return this.length(undefined, pace);
      case 'cram':
        return this.length(event.duration, pace);
      case 'chord':
        return event.events.reduce(
          (shortest, each) => Math.min(shortest, this.#one(each, pace) || Infinity),
          Infinity,
        );
      case 'sequence':
      case 'voices':
        return this.#all(event.events, pace);
      case 'call':
        return this.#lengthOf(this.#lisp.eventOf(event), pace);
      case 'variable': {
        const value = this.#variables.find(event.name);
        return value ? this.#lengthOf(value, pace) : 0;
      }
      case 'captured':
        return this.#cursor.within(event.source, () => this.#all(event.events, pace));
      case 'ending':
        return isOnPass(event, pace.pass, this.#cursor) ? this.#one(event.event, pace) : 0;
      case 'repeat':
        return this.#repeat(event, pace);
      default:
        return 0;
    }
  }

  #repeat({ event, times }: Of<'repeat'>, pace: Pace): number {
    const outer = pace.pass;
    let total = 0;
    for (let pass = 1; pass <= times; pass++) {
      pace.pass = pass;
      total += this.#one(event, pace);
    }
    pace.pass = outer;
    return total;
  }
}
