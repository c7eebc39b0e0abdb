import { createRequire } from 'node:module';
import type * as Lmdb from 'lmdb';
import { GroovelogError, reasonOf } from '../../errors.js';

let loaded: typeof Lmdb | undefined;

/** On first use, so that a program that writes no project neither waits for the binding nor needs it. */
export function loadLmdb(): typeof Lmdb {
  try {
    return (loaded ??= createRequire(import.meta.url)('lmdb') as typeof Lmdb);
  } catch (cause) {
    const message = `LMDB did not load (${reasonOf(cause)}): run \`npm install --include=optional\``;
    throw new GroovelogError('unsupported', message, { cause });
  }
}
