// Takes the terminal and gives it back. This is the main thread's job, since only it hears of an exit.
import { isatty } from 'node:tty';
import { isMainThread } from 'node:worker_threads';
import { raise, sharedCounter } from '../../../actors/input-protocol.js';
import { GroovelogError, reasonOf } from '../../../errors.js';
import type { Backend, Source } from '../source.js';
import { ENTER, LEAVE, QUERIES, tell } from './sequences.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let isTaken = false;

export const hasTerminal = () => isMainThread && isatty(0);

class TakenTerminal implements Source {
  readonly ids = ['terminal'];
  readonly task = { type: 'terminal', answered: sharedCounter() } as const;
  readonly #wasRaw = process.stdin.isRaw;
  #isEntered = false;
  #isClosed = false;

  constructor() {
    this.#enter();
    tell(QUERIES);
    isTaken = true;
  }

  /** At once and not by a real signal, so that it works in a loop that only calls `drain`. */
  interrupt(): void {
    raise(this.task.answered);
    try {
      if (!process.emit('SIGINT', 'SIGINT')) process.kill(process.pid, 'SIGINT');
    } catch (error) {
      // The host's handler threw. That is its own uncaught exception, as with a real signal.
      queueMicrotask(() => {
        throw error;
      });
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#leave();
    isTaken = false;
  }

  #enter(): void {
    process.stdin.setRawMode(true);
    this.#isEntered = true;
    tell(ENTER);
    process.on('exit', this.#leave);
    for (const signal of SIGNALS) process.prependListener(signal, this.#onSignal);
  }

  readonly #leave = (): void => {
    if (!this.#isEntered) return;
    this.#isEntered = false;
    tell(LEAVE);
    try {
      process.stdin.setRawMode(this.#wasRaw);
    } catch {
      // The terminal has hung up.
    }
    process.off('exit', this.#leave);
    for (const signal of SIGNALS) process.off(signal, this.#onSignal);
  };

  /** Steps aside, so that the signal does what it would have done. A program that lives on goes on. */
  readonly #onSignal = (signal: NodeJS.Signals): void => {
    this.#leave();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
    setImmediate(() => {
      try {
        if (!this.#isClosed && !this.#isEntered) this.#enter();
      } catch {
        // The terminal has hung up, which the worker reports.
      }
    });
  };
}

export const terminal: Backend = {
  devices: () =>
    hasTerminal() ? [{ id: 'terminal', name: 'The terminal', type: 'keyboard' }] : [],
  open() {
    if (!hasTerminal()) {
      const message =
        'the terminal backend needs the main thread, and a terminal as standard input';
      throw new GroovelogError('unsupported', message);
    }
    if (isTaken) {
      throw new GroovelogError(
        'backend_error',
        'another input is reading the terminal: close it first',
      );
    }
    try {
      return new TakenTerminal();
    } catch (cause) {
      throw new GroovelogError('io_error', `cannot take the terminal: ${reasonOf(cause)}`, {
        cause,
      });
    }
  },
};
