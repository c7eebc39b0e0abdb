// The limits of Bog. docs/limits.md lists them.

/** In all slots together, and in one evaluation. */
export const MAX_CLAUSES = 2000;
/** Characters in one clause, comments included. */
export const MAX_CLAUSE_LENGTH = 10_000;
/** Brackets and operators within each other. The items of a list are all on one level. */
export const MAX_NESTING = 200;
/** For one rule in one beat, or for one query. */
export const MAX_INFERENCES = 20_000;
/** Atoms, numbers, variables and compounds in the goals that wait to be proved. */
export const MAX_TERMS = 10_000;
/** The nesting of those goals, which bounds a recursion that is not the last goal of its clause. */
export const MAX_DEPTH = 1000;
/** That a query prints. */
export const MAX_ANSWERS = 100;
/** In beats. */
export const MIN_STEP = 1 / 64;
