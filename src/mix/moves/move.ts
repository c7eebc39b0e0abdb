import type { Frames } from '../../time/units.js';

export type MoveType = 'spin' | 'scratch' | 'reverse' | 'pitch';

/** How a move takes the deck through its music. */
export interface Motion {
  /** Against the speed that the deck would have without it. Negative is backwards. */
  readonly speed: number;
  /** Whether the pitch follows that speed, as on a record. */
  readonly isVinyl: boolean;
  /** The frame of the music that it starts from, if not where the deck is heard. */
  readonly from?: Frames;
}

/** Of the moves that hold at once, the latest motion counts, and all the pitches multiply. */
export interface Move {
  readonly motion?: Motion;
  readonly pitch?: number;
}
