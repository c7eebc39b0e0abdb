// Limits of Alda's own, beside those of any score. docs/limits.md lists them.

/** In one text. */
export const MAX_TOKENS = 10_000_000;
/** Of work on one text. An event costs one for each part that plays it, every time that it is played. */
export const MAX_STEPS = 20_000_000;
/** Of brackets and variables inside each other, as they are played. */
export const MAX_PLAYED_DEPTH = 500;
/** With a track for each of 15 channels, these still fit in a score. */
export const MAX_PARTS = 4096;
/** Global attributes, and changes of tempo and of key. */
export const MAX_CHANGES = 500_000;
export const MAX_HOURS = 1000;
