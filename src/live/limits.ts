// The limits of a live session. docs/limits.md lists them.

/** Characters in one evaluation. */
export const MAX_CODE = 2 ** 20;
/** Notes, messages and changes of tempo from one evaluation. */
export const MAX_EVENTS = 200_000;
/** The same, from one beat of a loop. */
export const MAX_LOOP_EVENTS = 1024;
/** The length of one evaluation: about 14 hours at 120 BPM. */
export const MAX_STAGE_BEATS = 100_000;
/** Characters that one evaluation prints. */
export const MAX_OUTPUT = 2 ** 20;
/** Requests to the outputs from one evaluation. */
export const MAX_REQUESTS = 64;
/** The heap of a language's worker. */
export const MAX_HEAP_MB = 1024;
export const MAX_PARAMETERS = 1024;
/** Evaluations and other changes that wait for their turn. */
export const MAX_WAITING = 1024;

export const USUAL_TIME_LIMIT_MS = 10_000;
export const USUAL_TEMPO = 120;
/** How far a loop is written out past its last change, in a project, an export or a converted file. */
export const LOOP_BEATS = 16;
export const BAR_BEATS = 4;
export const USUAL_SEED = 1;
