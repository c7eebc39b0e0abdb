// The public types. They stand apart so that a user's compiler needs no types for SQLite.
import type { Stored, TempoRow } from '../../events/rows.js';
import type { Frames } from '../../time/units.js';

/** A music in a library. Title and composer together are its identity. */
export interface LibraryMusic {
  readonly title: string;
  readonly composer: string;
  /** Absolute. */
  readonly path: string;
  /** Missing if none was given and no beat was found. A project cannot load such a music. */
  readonly bpm?: number;
  readonly firstBeat: Frames;
  /** Its tempo map. */
  readonly rows: readonly Stored<TempoRow>[];
  /** The file as it was when pushed: its SHA-256 in hex, and its length in 48 kHz frames. */
  readonly audio: { readonly sha256: string; readonly frames: Frames };
}

/** Which part of the results to give. The default is all. */
export interface Page {
  limit?: number;
  offset?: number;
}
