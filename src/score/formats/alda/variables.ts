import { quote } from '../../../errors.js';
import type { Action, Captured, Of } from './actions.js';
import type { Cursor } from './cursor.js';
import { costOfAll } from './forecast.js';
import type { Lisp } from './lisp.js';

/** A definition takes the values that other variables have at that point. It shares them, and copies none. */
export class Variables {
  readonly #values = new Map<string, Captured>();
  readonly #cursor: Cursor;
  readonly #lisp: Lisp;

  constructor(cursor: Cursor, lisp: Lisp) {
    this.#cursor = cursor;
    this.#lisp = lisp;
  }

  /** Nothing if it has not been defined. */
  readonly find = (name: string): Captured | undefined => this.#values.get(name);

  /** Throws if it has not been defined. */
  get(reference: Of<'variable'>): Captured {
    const value = this.find(reference.name);
    if (value) return value;
    throw this.#cursor.error(`the variable ${quote(reference.name)} is not defined`, reference);
  }

  /** Replaces any value that it had. */
  define(definition: Of<'definition'>): void {
    const events = this.#captureAll(definition.events);
    const [{ source }, cost] = [this.#cursor, costOfAll(events, this.find)];
    this.#values.set(definition.name, { type: 'captured', source, events, cost });
  }

  #captureAll(events: Action[]): Action[] {
    return events.map((event) => this.#capture(event));
  }

  #capture(event: Action): Action {
    this.#cursor.visit(event);
    if (event.type === 'captured') return event;
    if (event.type === 'variable') return this.get(event);
    if (event.type === 'call') return this.#capture(this.#lisp.eventOf(event));
    if (event.type === 'part') throw this.#cursor.error('a part cannot start inside a variable');
    if ('events' in event) return { ...event, events: this.#captureAll(event.events) };
    return 'event' in event ? { ...event, event: this.#capture(event.event) } : event;
  }
}
