/** Why a call failed. */
export type ErrorCode =
  | 'invalid_argument'
  | 'not_found'
  | 'type_mismatch'
  | 'unsupported'
  | 'io_error'
  | 'closed'
  | 'backend_error'
  | 'out_of_range'
  | 'internal_error';

/** What every failure throws. The message is one line, and names the field, file or row at fault. */
export class GroovelogError extends Error {
  /** The same for every failure. Branch on `code`. */
  override readonly name = 'GroovelogError';
  /** The kind of failure, for programs to branch on. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** The outcome of a call as a value: see {@link toResult}. */
export type Result<T> =
  | { ok: true; code: 'ok'; message: ''; data: T }
  | { ok: false; code: ErrorCode; message: string; data: undefined };

/**
 * Turns a call's outcome into a value. A promise, or a function that returns one, gives a promise
 * that never rejects; any other function gives its result at once.
 */
export function toResult<T>(work: PromiseLike<T> | (() => PromiseLike<T>)): Promise<Result<T>>;
/** Turns a synchronous call's outcome into a value. */
export function toResult<T>(work: () => T): Result<T>;
export function toResult(work: unknown): Result<unknown> | Promise<Result<unknown>> {
  try {
    const outcome: unknown = typeof work === 'function' ? work() : work;
    return isThenable(outcome) ? Promise.resolve(outcome).then(success, failure) : success(outcome);
  } catch (error) {
    return failure(error);
  }
}

function success<T>(data: T): Result<T> {
  return { ok: true, code: 'ok', message: '', data };
}

function failure(error: unknown): Result<never> {
  const { code, message } = asGroovelogError(error);
  return { ok: false, code, message, data: undefined };
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** Apart from an aborted signal's reason, anything that is not one of ours is a bug. */
export function asGroovelogError(error: unknown): GroovelogError {
  if (error instanceof GroovelogError) return error;
  const isAbort = error instanceof Error && ['AbortError', 'TimeoutError'].includes(error.name);
  return new GroovelogError(isAbort ? 'closed' : 'internal_error', reasonOf(error), {
    cause: error,
  });
}

/** Runs `work`, and puts the place in a file or list before the message of any refusal. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof GroovelogError)) throw error;
    throw new GroovelogError(error.code, `${place}: ${error.message}`);
  }
}

/** The first line of whatever was thrown. */
export function reasonOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split('\n', 1)[0]!;
}

/** Long enough for any real path; the start and the end of anything longer are kept. */
const MAX_QUOTED = 300;

/** Users' text made fit for a one-line message: quoted, with control characters escaped. */
export function quote(text: string): string {
  const half = MAX_QUOTED / 2;
  const short = text.length > MAX_QUOTED ? `${text.slice(0, half)}…${text.slice(-half)}` : text;
  return `"${printable(short)}"`;
}

/** Escapes what would break a line or drive a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
