// A score's channel messages in the order of playing, as a filter sees them.
import * as v from 'valibot';
import { fields, integer, number, parse } from '../../validate.js';
import { assignSlots } from '../channels.js';
import type { ChannelMessage } from '../formats/midi/events.js';
import { phasesOf } from '../formats/midi/track-events.js';
import { byTime } from '../make.js';
import type { Score } from '../model.js';
import { Problems } from '../problems.js';
import type { ScoreClock } from '../timing.js';
import { MAX_PORTS } from './channels.js';

/** A message on its way to the synth. Past 15, `channel` goes on into further ports. */
export type SynthEvent = ChannelMessage & {
  /** In seconds. */
  time: number;
  /** An index into the score's tracks. */
  track: number;
};

/** Gives an event to play in this one's place, or `false` or `null` to drop it. Otherwise it plays, with any changes made to it. */
export type EventFilter = (event: SynthEvent) => SynthEvent | boolean | null | undefined | void;

const seven = integer(0, 127);
const eventOf = <const T extends string, const E extends v.ObjectEntries>(type: T, entries: E) =>
  fields({
    type: v.literal(type),
    time: number(0, Number.MAX_SAFE_INTEGER),
    track: integer(0),
    channel: integer(0, 16 * MAX_PORTS - 1),
    ...entries,
  });
const EVENT = v.variant(
  'type',
  [
    eventOf('noteOn', { pitch: seven, velocity: seven }),
    eventOf('noteOff', { pitch: seven, velocity: seven }),
    eventOf('keyPressure', { pitch: seven, pressure: seven }),
    eventOf('controller', { controller: seven, value: seven }),
    eventOf('program', { program: seven }),
    eventOf('channelPressure', { pressure: seven }),
    eventOf('pitchBend', { value: integer(-8192, 8191) }),
  ],
  'that of a channel message',
);

export function eventsOf({ tracks }: Score, clock: ScoreClock, filter?: EventFilter): SynthEvent[] {
  const slots = assignSlots(tracks);
  // Its warnings are of what a MIDI file cannot hold.
  const problems = new Problems('the score', 'byte');
  problems.limit(
    slots.reduce((most, slot) => Math.max(most, slot + 1), 0),
    16 * MAX_PORTS,
    'channels',
  );
  const phases = phasesOf(tracks, slots, problems);
  const events: SynthEvent[] = [];
  for (const phase of ['ends', 'controls', 'starts'] as const) {
    for (const [track, lists] of phases.entries()) {
      for (const { tick, ...message } of lists[phase]) {
        const event = message as SynthEvent;
        event.channel = slots[track]!;
        event.time = clock.secondsAt(tick);
        event.track = track;
        events.push(event);
      }
    }
  }
  // The sort is stable, so the phases keep their order.
  events.sort(byTime);
  return filter ? events.flatMap((event) => filtered(event, filter)).sort(byTime) : events;
}

function filtered(event: SynthEvent, filter: EventFilter): SynthEvent[] {
  const result = filter(event) as ReturnType<EventFilter>;
  if (result === false || result === null) return [];
  return [
    parse(EVENT, result === true || result === undefined ? event : result, "the filter's event"),
  ];
}
