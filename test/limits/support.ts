import { truncateSync, writeFileSync } from 'node:fs';
import { SourceError } from 'groovelog/score';
import { fails } from '../support/fails.ts';
import { scratch } from '../support/scratch.ts';

/** An error in a text goes on to show its place, which `fails` would take for a fault. */
async function withoutExcerpt(work) {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    if (error instanceof SourceError) error.message = error.message.split('\n')[0];
    throw error;
  }
}

export const over = (work, pattern) => fails(withoutExcerpt(work), 'out_of_range', pattern);
/** For the limits that the manual marks with a dagger. */
export const invalid = (work, pattern) => fails(work, 'invalid_argument', pattern);

export const times = (length, make) => Array.from({ length }, (_, index) => make(index));
export const chars = (length) => 'x'.repeat(length);

/** A list that takes no memory. A guard that reads its items before its length names the wrong fault. */
export const holes = (length) => Object.assign([], { length });

/** Bytes that only claim their length. */
export const claiming = (length) =>
  Object.defineProperty(new Uint8Array(1), 'length', { value: length });

/** A file that is zeros after its head, and takes no room on the disk. */
export function sparseFile(name, size, head = '') {
  const path = scratch(name);
  writeFileSync(path, head);
  truncateSync(path, size);
  return path;
}

/** A list of two of the same list, and so on: small in memory, with 2 ** depth leaves. */
export const doubling = (depth) => times(depth, () => 0).reduce((inner) => [inner, inner], 1);
