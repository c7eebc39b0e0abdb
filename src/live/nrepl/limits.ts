// The limits of nREPL. docs/limits.md lists them.

export interface MessageLimits {
  readonly bytes: number;
  /** Strings, integers, lists and dictionaries, with the keys. Each costs far more decoded than on the wire. */
  readonly values: number;
}

/** The longest code that a session takes is 3 MiB of UTF-8. */
export const REQUEST_LIMITS: MessageLimits = { bytes: 4 * 2 ** 20, values: 2 ** 16 };
/** A long score's data, as JSON, is tens of megabytes. */
export const REPLY_LIMITS: MessageLimits = { bytes: 256 * 2 ** 20, values: 2 ** 20 };
/** Lists and dictionaries within each other, with the message itself. */
export const MAX_DEPTH = 32;
export const MAX_CONNECTIONS = 64;
/** Requests of one client that wait for their "done". */
export const MAX_UNANSWERED = 4096;
