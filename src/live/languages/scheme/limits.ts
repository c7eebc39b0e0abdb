// docs/limits.md lists these.

/** Brackets and quotes inside one another. */
export const MAX_NESTING = 500;
/** Calls and other forms that wait for a value. */
export const MAX_DEPTH = 100_000;
/** Items of one list, vector or string that a single call makes. */
export const MAX_LENGTH = 2 ** 22;
/** Of an exact result of `expt`. */
export const MAX_BITS = 2 ** 20;
