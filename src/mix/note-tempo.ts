import type { MixRow, NoteRow } from '../events/rows.js';
import { TempoMap } from '../time/tempo-map.js';

/**
 * The tempo that times a chart. A `tempo` row of the mix or a `BPM` row of the notes holds until the
 * next of either, and on one beat the `BPM` row wins. One of them must be at beat 0.
 */
export function noteTempo(mix: readonly MixRow[], notes: readonly NoteRow[]): TempoMap {
  const own = notes.flatMap(({ type, at, args }) =>
    type === 'BPM' ? [{ at, bpm: Number(args![0]) }] : [],
  );
  const shared = mix.filter((row) => row.type === 'tempo');
  return new TempoMap([...shared, ...own].sort((a, b) => a.at - b.at));
}
