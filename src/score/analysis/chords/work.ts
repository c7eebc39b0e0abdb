// Training runs on the caller's thread, in short steps.
import { setImmediate } from 'node:timers/promises';
import * as v from 'valibot';
import { GroovelogError, reasonOf } from '../../../errors.js';
import { callback, list, satisfying } from '../../../validate.js';

/** What long work takes. */
export interface WorkOptions {
  /** Stops the work, which then fails with `closed`. */
  signal?: AbortSignal;
  /** Told after each step. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

export const WORK_OPTIONS = {
  signal: v.optional(satisfying<AbortSignal>('an AbortSignal', (x) => x instanceof AbortSignal)),
  onProgress: v.optional(callback<NonNullable<WorkOptions['onProgress']>>()),
};
export const SONGS = list(v.unknown(), 1, 100_000);

/** Gives what to await after each of `total` steps. */
export function stepper({ signal, onProgress }: WorkOptions, total: number): () => Promise<void> {
  let done = 0;
  return async () => {
    await setImmediate();
    if (signal?.aborted) {
      const cause: unknown = signal.reason;
      throw new GroovelogError('closed', `training was stopped: ${reasonOf(cause)}`, { cause });
    }
    onProgress?.({ done: ++done, total });
  };
}
