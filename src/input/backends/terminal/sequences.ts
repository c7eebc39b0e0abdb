import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';

/** Pushes the kitty flags for plain escapes, actions, base keys and all keys; asks for focus reports. */
export const ENTER = '\x1b[>15u\x1b[?1004h';
export const LEAVE = '\x1b[?1004l\x1b[<u';
/** Asks for the kitty flags, and then for the device attributes, which every terminal answers. */
export const QUERIES = '\x1b[?u\x1b[c';

/** Writes to the terminal itself, and never to output that has been redirected. Any thread may. */
export function tell(sequence: string): void {
  try {
    writeSync([1, 2].find(isatty) ?? 0, sequence);
  } catch {
    // The terminal has gone, or cannot be written to. Legacy keys need none of this.
  }
}
