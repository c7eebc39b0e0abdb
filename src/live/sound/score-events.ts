import { assignSlots } from '../../score/channels.js';
import { endOf, notesOf } from '../../score/make.js';
import type { Score } from '../../score/model.js';
import { entryOf } from '../../score/programs.js';
import { bytesOf } from '../controllers.js';
import type { LiveEvent } from '../phrase.js';

/** A score as events whose positions are its ticks. Tracks past the sixteenth channel share those before. */
export function eventsOfScore(score: Score): LiveEvent[] {
  const slots = assignSlots(score.tracks);
  const events = score.tracks.flatMap((track, i): LiveEvent[] => {
    const [channel, notes] = [slots[i]! % 16, notesOf(track)];
    const program = { type: 'program', program: track.program, time: entryOf(track) } as const;
    return [
      ...[...track.controllers, ...(notes.length > 0 ? [program] : [])].map(
        (control) =>
          ({ type: 'message', at: control.time, bytes: bytesOf(control, channel) }) as const,
      ),
      ...notes.map(
        ({ time, duration, pitch, velocity }) =>
          ({ type: 'note', at: time, duration, channel, pitch, velocity }) as const,
      ),
    ];
  });
  return [...events, { type: 'end', at: endOf(score) }];
}
