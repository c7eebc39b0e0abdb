import { setPriority } from 'node:os';

const NICENESS = -15;

/**
 * Asks that this thread, and what it starts, be run ahead of others. Only Linux has a priority for each
 * thread, and it allows this where the user has the right, as members of `audio` often do.
 */
export function raisePriority(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(NICENESS);
  } catch {
    // The thread then runs as any other.
  }
}
