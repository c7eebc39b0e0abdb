// Limits that hold for a score in any format. docs/limits.md lists them.

/** Notes in a score, after its repeats are expanded. A symphony has some tens of thousands. */
export const MAX_NOTES = 1_500_000;
/** As many as a MIDI file can count. */
export const MAX_TRACKS = 65_535;
/** Either number of a time signature. */
export const MAX_METRE = 65_535;
export const MAX_RESOLUTION = 2 ** 24;
/** Any time or duration. A sum of two is still exact. */
export const MAX_TICKS = 2 ** 48;
export const [MIN_QPM, MAX_QPM] = [1e-3, 6e7];
/** Of brackets, elements or values inside each other. */
export const MAX_DEPTH = 200;
/** Of a file, or of what an archive unpacks to. */
export const MAX_BYTES = 2 ** 28;
