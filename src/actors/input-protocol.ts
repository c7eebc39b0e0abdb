// What passes between the main thread, a lane's worker and a child process, apart from the events.
import type { Failure } from './failure.js';
import type { RingHandle } from './ring.js';

/** From a worker or a child. It goes on after a `problem`, and ends after `failed`. */
export type Report =
  | { readonly type: 'started' }
  | { readonly type: 'problem' | 'failed'; readonly failure: Failure }
  /** The number of messages that a MIDI output has dealt with so far. */
  | { readonly type: 'progress'; readonly done: number };

export interface LaneData<Task> {
  readonly task: Task;
  readonly ring: RingHandle;
  /** One counter for all lanes of an input. A worker raises it after it has written. */
  readonly bell: Int32Array;
  /** One flag, raised when the worker is to end. A blocked worker cannot take a message. */
  readonly stop: Int32Array;
}

export const sharedCounter = () => new Int32Array(new SharedArrayBuffer(4));

export function raise(counter: Int32Array): void {
  Atomics.add(counter, 0, 1);
  Atomics.notify(counter, 0);
}

/** Node 20 has this, though the ES2023 library does not declare it. */
const atomics = Atomics as unknown as {
  waitAsync(array: Int32Array, index: number, value: number): { value: Promise<string> | string };
};

/** Resolves when the counter is no longer at `seen`. The wait does not keep a program alive. */
export function raised(counter: Int32Array, seen: number): Promise<string> {
  return Promise.resolve(atomics.waitAsync(counter, 0, seen).value);
}
