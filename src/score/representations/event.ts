// A sequence of tokens, in this order of codes: note-ons, note-offs, time shifts, velocities, the end.
import * as v from 'valibot';
import { fields, flag, integer, oneOf, parse } from '../../validate.js';
import type { Pairing } from '../formats/midi/notes.js';
import type { Note, Ticks } from '../model.js';
import type { Problems } from '../problems.js';
import {
  addNote,
  type Codec,
  DECODING,
  type DecodingOptions,
  limitSteps,
  type Passage,
} from './codec.js';
import { integerAt, rowsOf, type Tensor } from './tensor.js';

/** Of the `event` representation. */
export interface EventOptions extends DecodingOptions {
  /** Whether one code ends every sounding note. The default is a code for each pitch. */
  useSingleNoteOffEvent?: boolean;
  /** Whether a last code marks the end. The default is false. */
  useEndOfSequenceEvent?: boolean;
  /** Whether velocity events are written. The default is false. They are always read. */
  encodeVelocity?: boolean;
  /** Whether one comes before every note-on, and not only at a change. The default is true. */
  forceVelocityEvent?: boolean;
  /** Ticks in the longest shift. The default is 100. */
  maxTimeShift?: number;
  /** The number of velocity codes. The default is 32. */
  velocityBins?: number;
  /** For decoding: which sounding note of its pitch a note-off ends. The default is `first`. */
  pairing?: Pairing;
}

const OPTIONS = fields({
  ...DECODING.entries,
  useSingleNoteOffEvent: v.optional(flag, false),
  useEndOfSequenceEvent: v.optional(flag, false),
  encodeVelocity: v.optional(flag, false),
  forceVelocityEvent: v.optional(flag, true),
  maxTimeShift: v.optional(integer(1, 2 ** 20), 100),
  velocityBins: v.optional(integer(1, 128), 32),
  pairing: v.optional(oneOf('first', 'last', 'all'), 'first'),
});
type Settings = v.InferOutput<typeof OPTIONS>;

const NOTE_OFF = 128;
const VELOCITIES = 128;

export function eventCodec(input: unknown, what: string): Codec {
  const options = parse(OPTIONS, input, what);
  return {
    options,
    encode: (passage, problems) => encode(passage, options, problems),
    decode: (tensor, problems) => decode(tensor, options, problems),
  };
}

/** The first code of each kind after the note-offs. */
function codesOf({ useSingleNoteOffEvent, maxTimeShift, velocityBins }: Settings) {
  const shift = NOTE_OFF + (useSingleNoteOffEvent ? 1 : 128);
  return { shift, velocity: shift + maxTimeShift, end: shift + maxTimeShift + velocityBins };
}

function encode({ notes, end }: Passage, settings: Settings, problems: Problems) {
  const { maxTimeShift, useEndOfSequenceEvent } = settings;
  const codes = codesOf(settings);
  const events = timedCodes(notes, settings, problems);
  if (useEndOfSequenceEvent) events.push({ time: end, code: codes.end });
  const gapBefore = (index: number) =>
    (events[index]?.time ?? end) - (events[index - 1]?.time ?? 0);

  let length = events.length;
  for (let i = 0; i <= events.length; i++) length += Math.ceil(gapBefore(i) / maxTimeShift);
  limitSteps(length * Int32Array.BYTES_PER_ELEMENT, 'the event representation');

  const data = new Int32Array(length);
  for (let [i, at] = [0, 0]; i <= events.length; i++) {
    for (let gap = gapBefore(i); gap > 0; gap -= maxTimeShift)
      data[at++] = codes.shift + Math.min(gap, maxTimeShift) - 1;
    if (i < events.length) data[at++] = events[i]!.code;
  }
  return { data, shape: [length, 1] };
}

function timedCodes(notes: Note[], settings: Settings, problems: Problems) {
  const { encodeVelocity, forceVelocityEvent, useSingleNoteOffEvent, velocityBins } = settings;
  const codes = codesOf(settings);
  const events: { time: Ticks; code: number }[] = [];
  const lastEnds = new Map<number, Ticks>();
  let lastBin: number | undefined;
  for (const { time, duration, pitch, velocity } of notes) {
    const bin = Math.floor((velocity * velocityBins) / VELOCITIES);
    if (encodeVelocity && (forceVelocityEvent || bin !== lastBin))
      events.push({ time, code: codes.velocity + bin });
    lastBin = bin;
    const [end, off] = [time + duration, NOTE_OFF + (useSingleNoteOffEvent ? 0 : pitch)];
    events.push({ time, code: pitch }, { time: end, code: off });
    const lastEnd = lastEnds.get(off) ?? 0;
    if (end < lastEnd || (useSingleNoteOffEvent && time < lastEnd && end > lastEnd))
      problems.warn(
        'overlapping notes share a note-off code, and may come back with other lengths',
      );
    lastEnds.set(off, Math.max(lastEnd, end));
  }
  // The sort is stable, so an earlier note ends before a later one starts on the same tick.
  return events.sort((a, b) => a.time - b.time);
}

function decode(tensor: Tensor, settings: Settings, problems: Problems): Passage {
  const { useSingleNoteOffEvent, useEndOfSequenceEvent, velocityBins, pairing } = settings;
  const codes = codesOf(settings);
  const length = rowsOf(tensor, 1);
  const notes: Note[] = [];
  const keys = Array.from({ length: 128 }, () => new Sounding());
  let [time, velocity] = [0, settings.defaultVelocity];
  for (let index = 0; index < length; index++) {
    const code = integerAt(tensor, index, -Infinity, Infinity);
    if (useEndOfSequenceEvent && code === codes.end) break;
    if (code < 0 || code >= codes.end) {
      problems.warn(`a code outside 0 to ${codes.end - 1} was skipped`);
    } else if (code < NOTE_OFF) {
      const note = addNote(notes, { time, duration: 0, pitch: code, velocity }, problems);
      keys[useSingleNoteOffEvent ? 0 : code]!.add(note);
    } else if (code < codes.shift) {
      keys[code - NOTE_OFF]!.end(useSingleNoteOffEvent ? 'all' : pairing, time);
    } else if (code < codes.velocity) {
      time += code - codes.shift + 1;
    } else {
      velocity = Math.floor(((code - codes.velocity) * VELOCITIES) / velocityBins);
    }
  }
  for (const key of keys)
    while (key.end('first', time)) problems.warn('a note with no note-off lasts to the end');
  return { notes, end: time };
}

/** The notes that wait for one note-off code. */
class Sounding {
  readonly #notes: Note[] = [];
  /** Those before it have ended. */
  #first = 0;

  add(note: Note): void {
    this.#notes.push(note);
  }

  /** Tells whether there was any to end. */
  end(which: Pairing, time: Ticks): boolean {
    if (this.#first === this.#notes.length) return false;
    do {
      const note = which === 'last' ? this.#notes.pop()! : this.#notes[this.#first++]!;
      note.duration = time - note.time;
    } while (which === 'all' && this.#first < this.#notes.length);
    return true;
  }
}
