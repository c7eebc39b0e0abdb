// What passes between a job's actor and its worker. A task's failure travels as a value, so that a
// rejection from the pool can mean only one thing: the worker died.
import { asGroovelogError, type ErrorCode, GroovelogError } from '../errors.js';

/** How far some long work has come. */
export interface Progress {
  done: number;
  /** In the same unit as `done`. */
  total: number;
}

/** Slots of the shared array, which carries progress out and cancellation in with no messages. */
export const CANCELLED = 0;
export const DONE = 1;
export const TOTAL = 2;

export function makeControl(): BigInt64Array {
  return new BigInt64Array(new SharedArrayBuffer(3 * BigInt64Array.BYTES_PER_ELEMENT));
}

export interface JobRequest {
  task: string;
  /** Cloned again for a retry, so large inputs belong in a SharedArrayBuffer. */
  input: unknown;
  control: BigInt64Array;
}

export type JobReply =
  | { ok: true; value: unknown }
  | { ok: false; code: ErrorCode; message: string; stack: string | undefined };

/** A task's view of its job. */
export interface JobContext {
  /** Publishes progress in whole units. Throws once the job is cancelled, so call it often. */
  report(done: number, total: number): void;
  throwIfCancelled(): void;
  /** Has this array, which must be part of the result, moved to the caller and not copied. */
  transfer(array: ArrayBufferView): void;
  /** Only where the task runs on a thread that has other work. It is awaited between pieces of the task's own. */
  giveWay?(): Promise<void>;
}

export type Task = (input: never, context: JobContext) => unknown;

/** Runs in a worker. Gives the reply, and the buffers to transfer with it. */
export async function serveJob(
  loadTask: (name: string) => Promise<Task>,
  { task, input, control }: JobRequest,
): Promise<[JobReply, ArrayBuffer[]]> {
  const buffers: ArrayBuffer[] = [];
  const context: JobContext = {
    throwIfCancelled() {
      if (Atomics.load(control, CANCELLED)) throw new GroovelogError('closed', 'cancelled');
    },
    report(done, total) {
      context.throwIfCancelled();
      Atomics.store(control, TOTAL, BigInt(total));
      Atomics.store(control, DONE, BigInt(done));
    },
    transfer: (array) => void buffers.push(array.buffer as ArrayBuffer),
  };
  try {
    return [{ ok: true, value: await (await loadTask(task))(input as never, context) }, buffers];
  } catch (error) {
    const { code, message } = asGroovelogError(error);
    return [{ ok: false, code, message, stack: (error as Error | undefined)?.stack }, []];
  }
}
