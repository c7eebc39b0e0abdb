import type { MixRowOf } from '../../events/rows.js';
import type { Move } from './move.js';

/** Changes the pitch, and leaves the timing alone. */
export function pitch({ ratio }: MixRowOf<'pitch'>): Move {
  return { pitch: ratio };
}
