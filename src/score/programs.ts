// A track's `program` is the one at its first note. Its controllers may change it, before that or after.
import { lastAtOrBelow } from '../time/search.js';
import { byTime } from './make.js';
import type { Controller, ScoreTrack, Ticks } from './model.js';

type Change = Extract<Controller, { type: 'program' }>;

export const changesOf = ({ controllers }: ScoreTrack): Change[] =>
  controllers.filter((each) => each.type === 'program');

/** The time of its first sound; infinite if it has none. */
export const entryOf = ({ notes, chords }: ScoreTrack): Ticks =>
  Math.min(notes[0]?.time ?? Infinity, chords[0]?.time ?? Infinity);

/** The change that holds at its first note, if it has one of its own. */
export function openingOf(track: ScoreTrack): Change | undefined {
  const entry = entryOf(track);
  return changesOf(track).findLast(({ time }) => time <= entry);
}

/** Its controllers, with that change made to agree with `program`. */
export function settledControllers(track: ScoreTrack): Controller[] {
  const opening = openingOf(track);
  return track.controllers.map((each) =>
    each === opening ? { ...opening, program: track.program } : each,
  );
}

/** In a MIDI file one track may choose the instrument that another plays. Gives what such a track finds on its channel. */
export function inheritance(tracks: readonly ScoreTrack[]): (track: ScoreTrack) => number {
  const channels = Array.from({ length: 16 }, (_, channel) => {
    const changes = tracks
      .filter((track) => track.channel === channel)
      .flatMap(changesOf)
      .sort(byTime);
    return { changes, times: changes.map(({ time }) => time) };
  });
  return (track) => {
    const { changes, times } = channels[track.channel ?? 0]!;
    return changes[lastAtOrBelow(times, entryOf(track))]?.program ?? 0;
  };
}
