// What the representations share.
import * as v from 'valibot';
import { fields, flag, integer } from '../../validate.js';
import { MAX_NOTES, MAX_RESOLUTION, MAX_TICKS } from '../limits.js';
import { USUAL_VELOCITY } from '../make.js';
import type { Note, Ticks } from '../model.js';
import { WARNING_OPTIONS, type WarningOptions } from '../options.js';
import type { Problems } from '../problems.js';
import { limitBytes, type Tensor } from './tensor.js';

/** What a tensor does not say of its score. Only `fromRepresentation` uses them. */
export interface DecodingOptions extends WarningOptions {
  /** Ticks in a quarter note. The default is the tensor's `resolution`, or else 24. */
  resolution?: number;
  /** The score lasts at least to this tick. The default is the tensor's `end`, if it has one. */
  end?: Ticks;
  /** The track's. The default is 0. */
  program?: number;
  /** The track's. The default is false. */
  isDrum?: boolean;
  /** For notes that are given none. The default is 64. */
  defaultVelocity?: number;
}

export const DECODING = fields({
  ...WARNING_OPTIONS.entries,
  resolution: v.optional(integer(1, MAX_RESOLUTION)),
  end: v.optional(integer(0, MAX_TICKS)),
  program: v.optional(integer(0, 127), 0),
  isDrum: v.optional(flag, false),
  defaultVelocity: v.optional(integer(0, 127), USUAL_VELOCITY),
});

/** Notes, and where the silence after them ends. For encoding they are sorted by `inOrder`. */
export interface Passage {
  notes: Note[];
  end: Ticks;
}

/** One representation, with its options settled. */
export interface Codec {
  options: v.InferOutput<typeof DECODING>;
  encode(passage: Passage, problems: Problems): Tensor<Int32Array | Uint8Array>;
  decode(tensor: Tensor, problems: Problems): Passage;
}

/** MusPy's order. */
export const inOrder = (a: Note, b: Note): number =>
  a.time - b.time || a.pitch - b.pitch || a.duration - b.duration || a.velocity - b.velocity;

export function addNote(notes: Note[], note: Note, problems: Problems): Note {
  problems.limit(notes.push(note), MAX_NOTES, 'notes');
  return note;
}

/** For a tensor whose size follows the ticks. */
export function limitSteps(bytes: number, what: string): void {
  limitBytes(bytes, what, '; use changeResolution or segment first');
}

/** A tensor with a row for each tick has no place for a note with no length. */
export function lastingNotes(notes: Note[], problems: Problems): Note[] {
  return notes.filter(({ duration }) => {
    if (duration === 0) problems.warn('a note with no length was left out');
    return duration > 0;
  });
}

/**
 * Cuts notes that are in order into spans that do not overlap, each with the latest note that sounds
 * there. So a tick is written once, however many notes cover it.
 */
export function eachSpan(notes: Note[], visit: (note: Note, from: Ticks, to: Ticks) => void): void {
  const held: Note[] = [];
  let now = 0;
  const advance = (until: Ticks) => {
    while (held.length > 0 && now < until) {
      const note = held.at(-1)!;
      const end = note.time + note.duration;
      const to = Math.min(end, until);
      if (to > now) visit(note, now, to);
      now = Math.max(now, to);
      if (end <= now) held.pop();
    }
    now = until;
  };
  for (const note of notes) {
    advance(note.time);
    held.push(note);
  }
  advance(Infinity);
}
