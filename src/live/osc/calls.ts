// The calls that take their turn in the session's queue. UDP cannot slow a sender down, so they are bounded here.
import { GroovelogError } from '../../errors.js';
import type { LiveSession } from '../session.js';
import { MAX_CALLS } from './limits.js';

export class Calls {
  readonly #session: LiveSession;
  #waiting = 0;
  /** Changes of tempo that the session has been given, and has not finished. */
  #changing = 0;
  /** The newest tempo since then, with the means to settle its call. */
  #held: { bpm: number; settle(outcome?: Promise<void>): void } | undefined;

  constructor(session: LiveSession) {
    this.#session = session;
  }

  /** A tempo that came before this call takes effect before it. */
  async make(call: () => unknown): Promise<void> {
    if (this.#waiting >= MAX_CALLS)
      throw new GroovelogError('out_of_range', `${MAX_CALLS} messages wait for the session`);
    this.#release();
    this.#waiting++;
    try {
      await call();
    } finally {
      this.#waiting--;
    }
  }

  /** While one change is under way only the newest is kept, so a fader never builds up a backlog. */
  setTempo(bpm: number): Promise<void> {
    return new Promise((settle) => {
      this.#held?.settle();
      this.#held = { bpm, settle };
      if (this.#changing === 0) this.#release();
    });
  }

  #release(): void {
    const held = this.#held;
    this.#held = undefined;
    held?.settle(this.#change(held.bpm));
  }

  async #change(bpm: number): Promise<void> {
    this.#changing++;
    try {
      await this.#session.setTempo(bpm);
    } finally {
      if (--this.#changing === 0) this.#release();
    }
  }
}
