import type { Beats, MixRow, NoteRow, Stored } from '../../index.js';
import type { Play } from '../../mix/plays.js';
import type { Change, Section } from '../page/protocol.js';

/** A row in its lane. */
export interface Placed {
  readonly row: Stored<MixRow | NoteRow>;
  readonly until: Beats;
  lane: number;
  change?: Change;
}

/** A section with all of its rows, in no order. */
export interface Band {
  readonly section: Section;
  readonly placed: Placed[];
  /** A deck's. */
  readonly plays?: readonly Play[];
  /** The slowest and the fastest tempo, for the tempo's. */
  readonly range?: readonly [number, number];
}

/** The beats that are asked for, and the columns of pixels that they cover. */
export interface Window {
  readonly from: Beats;
  readonly to: Beats;
  readonly columns: number;
}
