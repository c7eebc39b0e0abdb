import type { MixRowOf } from '../../events/rows.js';
import type { Move } from './move.js';

/** Drops the needle on a frame, and turns the record at another speed. */
export function scratch({ frame, speed }: MixRowOf<'scratch'>): Move {
  return { motion: { speed, isVinyl: true, from: frame } };
}
