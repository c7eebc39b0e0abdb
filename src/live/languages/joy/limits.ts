// The limits of Joy. docs/limits.md lists them.

/** Values on the stack. */
export const MAX_STACK = 1_000_000;
/** Items and characters in one value, with those of the lists inside it. */
export const MAX_SIZE = 1_000_000;
/** Lists inside each other. Reading, printing and comparing recurse this deep. */
export const MAX_NESTING = 500;
/** Calls and combinators that have begun and not ended. */
export const MAX_CALLS = 500_000;
export const MAX_DEFINITIONS = 100_000;
/** A set holds the integers below this. */
export const SET_SIZE = 64;
