import type { MixRowOf } from '../../events/rows.js';
import type { Move } from './move.js';

/** Plays backwards at the pitch that the deck has. */
export function reverse({ speed = 1 }: MixRowOf<'reverse'>): Move {
  return { motion: { speed: -speed, isVinyl: false } };
}
