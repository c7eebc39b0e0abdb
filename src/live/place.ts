// Decides where in the performance an evaluation's events go.
import { snapBeat } from '../time/beat.js';
import type { Beats } from '../time/units.js';
import { endOf, type LiveEvent } from './phrase.js';
import type { Entry } from './record/entry.js';

/** The first whole beat from a position on. */
export const wholeBeat = (position: Beats): Beats => Math.max(0, Math.ceil(snapBeat(position)));

export const shifted = (events: readonly LiveEvent[], by: Beats): LiveEvent[] =>
  events.map((event) => ({ ...event, at: snapBeat(by + event.at) }));

/** Where each part of a language ends, of those that go on past a position. */
export function partEnds(
  entries: readonly Entry[],
  language: string,
  position: Beats,
): Map<string, Beats> {
  const ends = new Map<string, Beats>();
  for (let i = entries.length - 1; i >= 0 && entries[i]!.state.end >= position; i--) {
    const entry = entries[i]!;
    if (entry.kind === 'stop') break;
    if (entry.language !== language) continue;
    for (const { name, end } of entry.parts)
      if (end >= position && !ends.has(name)) ends.set(name, end);
    if (entry.reset) break;
  }
  return ends;
}

/** A part that is still playing goes on from its end, and all else begins at `start`. */
export function place(
  events: readonly LiveEvent[],
  start: Beats,
  ends: ReadonlyMap<string, Beats>,
) {
  const reached = new Map<string, Beats>();
  const placed = events.map((event) => {
    const { part } = event;
    const moved = {
      ...event,
      at: snapBeat((part === undefined ? start : (ends.get(part) ?? start)) + event.at),
    };
    if (part !== undefined)
      reached.set(part, Math.max(reached.get(part) ?? 0, snapBeat(endOf(moved))));
    return moved;
  });
  return { events: placed, parts: Array.from(reached, ([name, end]) => ({ name, end })) };
}
