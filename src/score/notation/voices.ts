// Splits a track's notes into staves, voices and chords.
import type { Note, ScoreTrack } from '../model.js';
import type { Problems } from '../problems.js';
import { MAX_VOICES } from './output.js';
import { runsOf } from './snap.js';
import type { Units } from './units.js';

/** A note at the times where it is written. */
export interface Placed {
  start: Units;
  end: Units;
  note: Note;
}

/** Notes of different pitches, from the lowest, that start and end together. */
export interface Stack {
  start: Units;
  end: Units;
  notes: Note[];
}

export type Clef = 'treble' | 'bass' | 'percussion';

const [LOW_F, LOW_A, MIDDLE_C, HIGH_G] = [53, 57, 60, 67];
const [FIRST_GUITAR, HARP] = [24, 46];

/** The upper staff and then the lower for a wide keyboard part, and one for any other. Notes are in order. */
export function stavesOf<T extends Placed>(
  notes: T[],
  { program, isDrum }: ScoreTrack,
): { clef: Clef; notes: T[] }[] {
  if (isDrum) return [{ clef: 'percussion', notes }];
  const isWide =
    notes.some(({ note }) => note.pitch < LOW_F) && notes.some(({ note }) => note.pitch > HIGH_G);
  const overlaps = notes.some(({ start }, i) => i > 0 && start < notes[i - 1]!.end);
  if (isWide && overlaps && (program < FIRST_GUITAR || program === HARP)) {
    return [
      { clef: 'treble', notes: notes.filter(({ note }) => note.pitch >= MIDDLE_C) },
      { clef: 'bass', notes: notes.filter(({ note }) => note.pitch < MIDDLE_C) },
    ];
  }
  const low = notes.filter(({ note }) => note.pitch <= LOW_A).length;
  return [{ clef: 2 * low > notes.length ? 'bass' : 'treble', notes }];
}

/** As few voices as hold the notes, and at least one. Of chords that start together, the highest is first. */
export function voicesOf(notes: Placed[], problems: Problems): Stack[][] {
  const voices: Stack[][] = [[]];
  const ends = [0];
  const ordered = notes.toSorted(
    (a, b) => a.start - b.start || a.end - b.end || a.note.pitch - b.note.pitch,
  );
  for (const together of runsOf(ordered, ({ start }) => start)) {
    const stacks = [...runsOf(together, ({ end }) => end)].flatMap(stacksOf);
    let free = 0;
    for (const stack of stacks.sort((a, b) => b.notes.at(-1)!.pitch - a.notes.at(-1)!.pitch)) {
      while (free < ends.length && ends[free]! > stack.start) free++;
      problems.limit(free + 1, MAX_VOICES, 'voices on one staff');
      (voices[free] ??= []).push(stack);
      ends[free] = stack.end;
    }
  }
  return voices;
}

/** A pitch that is doubled goes into a further chord. */
function stacksOf(alike: Placed[]): Stack[] {
  const stacks: Stack[] = [];
  let depth = 0;
  for (const [i, { start, end, note }] of alike.entries()) {
    depth = note.pitch === alike[i - 1]?.note.pitch ? depth + 1 : 0;
    (stacks[depth] ??= { start, end, notes: [] }).notes.push(note);
  }
  return stacks;
}
