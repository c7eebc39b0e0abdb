// A row for each tick and a column for each pitch.
import * as v from 'valibot';
import { fields, flag, parse } from '../../validate.js';
import type { Note } from '../model.js';
import {
  addNote,
  type Codec,
  DECODING,
  type DecodingOptions,
  eachSpan,
  lastingNotes,
  limitSteps,
} from './codec.js';
import { integerAt, rowsOf } from './tensor.js';

/** Of the `pianoRoll` representation. */
export interface RollOptions extends DecodingOptions {
  /** Whether a sounding pitch has its velocity, and not 1. The default is true. */
  encodeVelocity?: boolean;
}

const OPTIONS = fields({ ...DECODING.entries, encodeVelocity: v.optional(flag, true) });
const PITCHES = 128;

export function pianoRollCodec(input: unknown, what: string): Codec {
  const options = parse(OPTIONS, input, what);
  const { encodeVelocity, defaultVelocity } = options;
  return {
    options,

    encode({ notes, end }, problems) {
      limitSteps(end * PITCHES, 'the piano roll');
      const data = new Uint8Array(end * PITCHES);
      const lanes = Array.from({ length: PITCHES }, (): Note[] => []);
      const soundsUntil = new Float64Array(PITCHES).fill(-1);
      for (const note of lastingNotes(notes, problems)) {
        const { time, duration, pitch, velocity } = note;
        if (velocity === 0) {
          problems.warn('a note of velocity 0 was left out');
          continue;
        }
        if (time <= soundsUntil[pitch]!)
          problems.warn('a note was joined to one of its pitch that it touches');
        soundsUntil[pitch] = Math.max(soundsUntil[pitch]!, time + duration);
        lanes[pitch]!.push(note);
      }
      for (const lane of lanes) {
        eachSpan(lane, ({ pitch, velocity }, from, to) => {
          const value = encodeVelocity ? velocity : 1;
          for (let time = from; time < to; time++) data[time * PITCHES + pitch] = value;
        });
      }
      return { data, shape: [end, PITCHES] };
    },

    decode(tensor, problems) {
      const { data } = tensor;
      const end = rowsOf(tensor, PITCHES);
      const notes: Note[] = [];
      const latest = Array.from<Note | undefined>({ length: PITCHES });
      for (let index = 0; index < data.length; index++) {
        // Nearly every cell is 0, and needs no more checking than this.
        if (data[index] === 0) continue;
        const value = integerAt(tensor, index, 0, 127);
        if (value === 0) continue;
        const [time, pitch] = [Math.floor(index / PITCHES), index % PITCHES];
        const before = latest[pitch];
        if (before && before.time + before.duration === time) {
          before.duration++;
        } else {
          const velocity = encodeVelocity ? value : defaultVelocity;
          latest[pitch] = addNote(notes, { time, duration: 1, pitch, velocity }, problems);
        }
      }
      return { notes, end };
    },
  };
}
