import type { MixRowOf } from '../../events/rows.js';
import type { Move } from './move.js';

/** Turns the record at another speed, from where it is. */
export function spin({ speed }: MixRowOf<'spin'>): Move {
  return { motion: { speed, isVinyl: true } };
}
