import type { Microseconds } from './units.js';

/**
 * `performance.now()` and `process.hrtime` read one clock, but the first counts from an origin of its
 * own and the second allocates. A reading can only come late, so the least of several is the best.
 */
const ORIGIN = Math.min(
  ...Array.from({ length: 16 }, () => {
    const elapsed = performance.now() * 1000;
    return Number(process.hrtime.bigint()) / 1000 - elapsed;
  }),
);

/** The time on the system's monotonic clock, which is the same in every thread and process. */
export function now(): Microseconds {
  return Math.round(ORIGIN + performance.now() * 1000);
}
