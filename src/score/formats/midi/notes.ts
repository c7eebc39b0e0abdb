import type { MidiEvent } from './events.js';

/** In ticks. */
export interface MidiNote {
  start: number;
  end: number;
  channel: number;
  pitch: number;
  velocity: number;
  /** The velocity of its note-off. */
  release: number;
}

/** Which of the sounding notes of its channel and pitch a note-off ends. */
export type Pairing = 'first' | 'last' | 'all';

/** The notes of one key, of which those from `first` on still sound. */
interface Held {
  notes: MidiNote[];
  first: number;
}

/** A track's notes, in the order of their starts. One that is never ended lasts to the last event. */
export function pairNotes(track: readonly MidiEvent[], pairing: Pairing): MidiNote[] {
  const notes: MidiNote[] = [];
  const keys = new Map<number, Held>();
  const end = track.at(-1)?.tick ?? 0;
  for (const event of track) {
    if (event.type !== 'noteOn' && event.type !== 'noteOff') continue;
    const { tick, channel, pitch, velocity } = event;
    const key = channel * 128 + pitch;
    let held = keys.get(key);
    if (!held) keys.set(key, (held = { notes: [], first: 0 }));
    if (event.type === 'noteOn' && velocity > 0) {
      const note = { start: tick, end, channel, pitch, velocity, release: 0 };
      notes.push(note);
      held.notes.push(note);
    } else if (held.first < held.notes.length) {
      release(held, tick, pairing).release = velocity;
    }
  }
  return notes;
}

/** Gives the first note that it ended. */
function release(held: Held, tick: number, pairing: Pairing): MidiNote {
  const { notes } = held;
  if (pairing === 'last') {
    const newest = notes.pop()!;
    newest.end = tick;
    return newest;
  }
  const oldest = notes[held.first++]!;
  oldest.end = tick;
  if (pairing === 'first') return oldest;
  // Some programs write a note's start before the end of the one that it follows on the same tick.
  const spared = oldest.start < tick ? tick : Infinity;
  while (held.first < notes.length && notes[held.first]!.start < spared) {
    notes[held.first++]!.end = tick;
  }
  return oldest;
}
