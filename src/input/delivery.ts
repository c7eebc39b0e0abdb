// Hands each event to the three kinds of consumer: listeners, then `events$`, and `drain`.
import { asGroovelogError, type GroovelogError } from '../errors.js';
import { Backlog } from './backlog.js';
import { Broadcast } from '../actors/broadcast.js';
import type { InputEvent } from './events.js';

type Listener = (event: InputEvent) => void;

export class Delivery {
  readonly events: Broadcast<InputEvent>;
  readonly errors = new Broadcast<GroovelogError>();
  readonly backlog: Backlog;
  readonly counts = { events: 0, errors: 0 };
  readonly #onAudience: () => void;
  /** Replaced and never changed, so that a listener may leave while it is being called. */
  #listeners: readonly { call: Listener }[] = [];
  readonly #queue: (readonly InputEvent[])[] = [];
  #isSending = false;

  constructor(capacity: number, onAudience: () => void) {
    this.events = new Broadcast(onAudience);
    this.backlog = new Backlog(capacity);
    this.#onAudience = onAudience;
  }

  get hasAudience(): boolean {
    return this.#listeners.length > 0 || this.events.isObserved;
  }

  listen(call: Listener): () => void {
    const listener = { call };
    this.#listeners = [...this.#listeners, listener];
    this.#onAudience();
    return () => {
      listener.call = () => {};
      this.#listeners = this.#listeners.filter((other) => other !== listener);
      this.#onAudience();
    };
  }

  /** Events that a consumer causes wait for their turn, so that all consumers see one order. */
  send(events: readonly InputEvent[]): void {
    if (this.#isSending) {
      this.#queue.push(events);
      return;
    }
    this.#isSending = true;
    for (let next = events as typeof events | undefined; next; next = this.#queue.shift()) {
      for (const event of next) this.#sendOne(event);
    }
    this.#isSending = false;
  }

  report(error: GroovelogError): void {
    this.counts.errors++;
    this.errors.send(error);
  }

  end(): void {
    this.events.end();
    this.errors.end();
    this.#listeners = [];
  }

  #sendOne(event: InputEvent): void {
    this.counts.events++;
    this.backlog.add(event);
    for (const listener of this.#listeners) {
      try {
        listener.call(event);
      } catch (error) {
        this.report(asGroovelogError(error));
      }
    }
    this.events.send(event);
  }
}
