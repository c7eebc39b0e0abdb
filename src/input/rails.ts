import * as v from 'valibot';
import { lastAtOrBelow } from '../time/search.js';
import type { Microseconds } from '../time/units.js';
import { fields, integer, list, oneOf, type Schema, text } from '../validate.js';
import type { InputEvent, MouseButton } from './events.js';
import type { TimedNote } from './judge.js';
import { rail } from './play-schemas.js';

/** Sends a key, a mouse button or a MIDI note to a rail; or, for its `AXIS` notes, a movement or a controller. */
export type RailBinding = {
  rail: number;
  /** Taken off each time, so it is positive for what comes late. Up to a second either way. */
  offset?: Microseconds;
  /** The id of a device or a MIDI port. The default is any. */
  device?: string;
  /** A MIDI channel, from 0 to 15. The default is any. */
  channel?: number;
} & (
  | { key: string }
  | { button: MouseButton }
  | { pitch: number }
  | { controller: number }
  | { axis: 'move' | 'wheel' | 'bend' | 'pressure' }
);

/** An analogue movement on a rail. */
export interface AxisMove<Note extends TimedNote = TimedNote> {
  rail: number;
  /** In the track, less the rail's offset. */
  time: Microseconds;
  event: InputEvent;
  /** The rail's `AXIS` notes that are under way, or within `hitWindow` of that. */
  notes: Note[];
}

const MAX_BINDINGS = 10_000;
const SOURCES = {
  key: v.optional(text(1, 64)),
  button: v.optional(oneOf('left', 'middle', 'right', 'back', 'forward')),
  pitch: v.optional(integer(0, 127)),
  controller: v.optional(integer(0, 127)),
  axis: v.optional(oneOf('move', 'wheel', 'bend', 'pressure')),
};
const NAMES = Object.keys(SOURCES) as (keyof typeof SOURCES)[];

const BINDING = v.pipe(
  fields({
    rail,
    offset: v.optional(integer(-1_000_000, 1_000_000)),
    device: v.optional(text(1, 4096)),
    channel: v.optional(integer(0, 15)),
    ...SOURCES,
  }),
  v.rawCheck(({ dataset, addIssue }) => {
    if (dataset.typed && NAMES.filter((name) => dataset.value[name] !== undefined).length !== 1) {
      addIssue({ message: `it must have just one of ${NAMES.join(', ')}` });
    }
  }),
);

/** @internal */
export const BINDINGS = list(BINDING, 0, MAX_BINDINGS) as Schema<RailBinding[]>;

function sourceOf(event: InputEvent): string {
  if (event.type === 'key') return `key ${event.code}`;
  if (event.type === 'button') return `button ${event.button}`;
  if (event.type === 'note') return `pitch ${event.pitch}`;
  return event.type === 'controller' ? `controller ${event.controller}` : `axis ${event.type}`;
}

/** @internal Gives a function that finds an event's bindings. */
export function bindingFinder(bindings: readonly RailBinding[]) {
  const bySource = new Map<string, RailBinding[]>();
  for (const binding of bindings) {
    const given = binding as Partial<Record<keyof typeof SOURCES, string | number>>;
    const name = NAMES.find((each) => given[each] !== undefined)!;
    const source = `${name} ${given[name]}`;
    bySource.set(source, [...(bySource.get(source) ?? []), binding]);
  }
  return (event: InputEvent): RailBinding[] =>
    (bySource.get(sourceOf(event)) ?? []).filter(
      ({ device = event.device, channel }) =>
        device === event.device &&
        (channel === undefined || !('channel' in event) || channel === event.channel),
    );
}

/** @internal Gives a function that finds a rail's notes within `window` of a time, in order. */
export function axisFinder<Note extends TimedNote>(notes: readonly Note[], window: Microseconds) {
  const endOf = ({ time, endTime = time }: Note) => endTime + window;
  /** `reaches` has the latest end of each note and those before it. */
  const byRail = new Map<number, { notes: Note[]; starts: number[]; reaches: number[] }>();
  for (const note of notes.toSorted((a, b) => a.time - b.time)) {
    if (!byRail.has(note.rail)) byRail.set(note.rail, { notes: [], starts: [], reaches: [] });
    const own = byRail.get(note.rail)!;
    own.notes.push(note);
    own.starts.push(note.time - window);
    own.reaches.push(Math.max(endOf(note), own.reaches.at(-1) ?? -Infinity));
  }
  return (rail: number, time: Microseconds): Note[] => {
    const own = byRail.get(rail);
    if (!own) return [];
    return own.notes
      .slice(lastAtOrBelow(own.reaches, time - 1) + 1, lastAtOrBelow(own.starts, time) + 1)
      .filter((note) => endOf(note) >= time);
  };
}
