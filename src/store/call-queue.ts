import { GroovelogError } from '../errors.js';

/** Runs `work` in one transaction. `bytes` is about how much it writes, and 0 only if it just reads. */
export type Transact<Db> = <T>(work: (db: Db) => T, bytes: number) => T | Promise<T>;

interface Call<Db> {
  work(db: Db): unknown;
  readonly bytes: number;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

/** Runs calls in order. Those that are made together share a transaction, and so one sync of the disk. */
export class CallQueue<Db> {
  readonly #transact: Transact<Db>;
  #waiting: Call<Db>[] = [];
  #last: Promise<void> = Promise.resolve();

  constructor(transact: Transact<Db>) {
    this.#transact = transact;
  }

  /** `work` may refuse with a `GroovelogError` before it has changed anything. Any other throw fails its whole batch. */
  run<T>(work: (db: Db) => T, bytes = 0): Promise<T> {
    if (this.#waiting.length === 0) this.#last = this.#last.then(() => this.#flush());
    return new Promise((resolve, reject) => {
      this.#waiting.push({ work, bytes, resolve, reject });
    });
  }

  /** Resolves once the calls made so far have ended. */
  idle(): Promise<void> {
    return this.#last;
  }

  async #flush(): Promise<void> {
    const calls = this.#waiting;
    this.#waiting = [];
    const attempt = (call: Call<Db>, db: Db) => {
      try {
        const value = call.work(db);
        return () => call.resolve(value);
      } catch (error) {
        if (!(error instanceof GroovelogError)) throw error;
        return () => call.reject(error);
      }
    };
    try {
      const bytes = calls.reduce((sum, call) => sum + call.bytes, 0);
      const endings = await this.#transact((db) => calls.map((call) => attempt(call, db)), bytes);
      for (const end of endings) end();
    } catch (error) {
      for (const call of calls) call.reject(error);
    }
  }
}
