// Holds the messages of bundles until their time tags.
import { GroovelogError } from '../../errors.js';
import { MAX_AHEAD_MS, MAX_SCHEDULED, MAX_SCHEDULED_BYTES } from './limits.js';
import type { OscMessage } from './packet.js';

interface Entry {
  readonly message: OscMessage;
  readonly run: () => void;
}

export class Timetable {
  /** By time, and then in order of arrival. A timer for each would not keep that order. */
  readonly #entries: Entry[] = [];
  #bytes = 0;
  #timer: NodeJS.Timeout | undefined;

  /** Runs it now, if it is due. `run` must not throw. */
  add(message: OscMessage, run: () => void): void {
    const now = Date.now();
    if (message.time <= now) {
      this.#runDue(now);
      return run();
    }
    if (message.time - now > MAX_AHEAD_MS)
      throw new GroovelogError('out_of_range', `its time is over ${MAX_AHEAD_MS / 1000} s ahead`);
    if (this.#entries.length >= MAX_SCHEDULED || this.#bytes + message.size > MAX_SCHEDULED_BYTES)
      throw new GroovelogError('out_of_range', 'too many messages wait for their time');
    const index = this.#entries.findLastIndex((each) => each.message.time <= message.time) + 1;
    this.#entries.splice(index, 0, { message, run });
    this.#bytes += message.size;
    if (index === 0) this.#runDue(now);
  }

  clear(): void {
    clearTimeout(this.#timer);
    this.#entries.length = this.#bytes = 0;
  }

  #runDue(now: number): void {
    clearTimeout(this.#timer);
    while (this.#entries[0] && this.#entries[0].message.time <= now) {
      const { message, run } = this.#entries.shift()!;
      this.#bytes -= message.size;
      run();
    }
    const next = this.#entries[0]?.message.time;
    if (next !== undefined) this.#timer = setTimeout(() => this.#runDue(Date.now()), next - now);
  }
}
