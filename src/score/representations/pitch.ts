// A melody as one token for each tick: a pitch, a rest or a hold.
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

/** Of the `pitch` representation. */
export interface PitchOptions extends DecodingOptions {
  /** Whether a note's ticks after its first are 129, which keeps repeated notes apart. The default is false. */
  useHoldState?: boolean;
}

const OPTIONS = fields({ ...DECODING.entries, useHoldState: v.optional(flag, false) });
const [REST, HOLD] = [128, 129];

export function pitchCodec(input: unknown, what: string): Codec {
  const options = parse(OPTIONS, input, what);
  const { useHoldState, defaultVelocity: velocity } = options;
  return {
    options,

    encode({ notes, end }, problems) {
      limitSteps(end * Int32Array.BYTES_PER_ELEMENT, 'the pitch representation');
      const data = new Int32Array(end).fill(REST);
      const lasting = lastingNotes(notes, problems);
      let soundsUntil = 0;
      for (const { time, duration } of lasting) {
        if (time < soundsUntil) problems.warn('a note hides another that sounds with it');
        soundsUntil = Math.max(soundsUntil, time + duration);
      }
      eachSpan(lasting, ({ pitch }, from, to) => {
        if (!useHoldState && data[from - 1] === pitch)
          problems.warn('a repeated note was joined to the one before, as useHoldState is off');
        data.fill(useHoldState ? HOLD : pitch, from, to);
        data[from] = pitch;
      });
      return { data, shape: [end, 1] };
    },

    decode(tensor, problems) {
      const end = rowsOf(tensor, 1);
      const notes: Note[] = [];
      let sounding: Note | undefined;
      for (let time = 0; time < end; time++) {
        const token = integerAt(tensor, time, 0, useHoldState ? HOLD : REST);
        if (token === REST) sounding = undefined;
        else if (sounding && token === (useHoldState ? HOLD : sounding.pitch)) sounding.duration++;
        else if (token === HOLD) problems.warn('a hold that follows no pitch was read as a rest');
        else sounding = addNote(notes, { time, duration: 1, pitch: token, velocity }, problems);
      }
      return { notes, end };
    },
  };
}
