import { createRequire } from 'node:module';
import type { Observable, Subject } from 'rxjs';

/** A stream that never fails. rxjs takes as long to load as all the rest, so only a program that asks pays for it. */
export class Broadcast<T> {
  readonly #onAudience: () => void;
  #subject: Subject<T> | undefined;
  #stream: Observable<T> | undefined;
  #hasEnded = false;

  /** `onAudience` is called whenever a subscriber has come or gone. */
  constructor(onAudience = () => {}) {
    this.#onAudience = onAudience;
  }

  get stream(): Observable<T> {
    if (this.#stream) return this.#stream;
    const rxjs = createRequire(import.meta.url)('rxjs') as typeof import('rxjs');
    const subject = (this.#subject = new rxjs.Subject<T>());
    if (this.#hasEnded) subject.complete();
    return (this.#stream = new rxjs.Observable((subscriber) => {
      subject.subscribe(subscriber).add(this.#onAudience);
      this.#onAudience();
    }));
  }

  get isObserved(): boolean {
    return this.#subject?.observed ?? false;
  }

  send(value: T): void {
    this.#subject?.next(value);
  }

  end(): void {
    this.#hasEnded = true;
    this.#subject?.complete();
  }
}
