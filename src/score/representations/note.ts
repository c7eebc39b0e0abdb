// A row for each note: time, pitch, duration and velocity.
import * as v from 'valibot';
import { fields, flag, parse } from '../../validate.js';
import { MAX_NOTES, MAX_TICKS } from '../limits.js';
import type { Note } from '../model.js';
import { type Codec, DECODING, type DecodingOptions } from './codec.js';
import { integerAt, rowsOf } from './tensor.js';

/** Of the `note` representation. */
export interface NoteOptions extends DecodingOptions {
  /** Whether the third column is the end, and not the duration. The default is false. */
  useStartEnd?: boolean;
  /** Whether there is a fourth column. The default is true. */
  encodeVelocity?: boolean;
}

const OPTIONS = fields({
  ...DECODING.entries,
  useStartEnd: v.optional(flag, false),
  encodeVelocity: v.optional(flag, true),
});
const MAX_INT32 = 2 ** 31 - 1;

export function noteCodec(input: unknown, what: string): Codec {
  const options = parse(OPTIONS, input, what);
  const { useStartEnd, encodeVelocity, defaultVelocity } = options;
  const columns = encodeVelocity ? 4 : 3;
  return {
    options,

    encode({ notes }, problems) {
      const data = new Int32Array(notes.length * columns);
      for (const [row, { time, pitch, duration, velocity }] of notes.entries()) {
        problems.limit(time + duration, MAX_INT32, 'ticks');
        const at = row * columns;
        data[at] = time;
        data[at + 1] = pitch;
        data[at + 2] = useStartEnd ? time + duration : duration;
        if (encodeVelocity) data[at + 3] = velocity;
      }
      return { data, shape: [notes.length, columns] };
    },

    decode(tensor, problems) {
      const length = rowsOf(tensor, columns);
      problems.limit(length, MAX_NOTES, 'notes');
      const notes = Array.from({ length }, (_, row): Note => {
        const at = row * columns;
        const time = integerAt(tensor, at, 0, MAX_TICKS);
        const origin = useStartEnd ? time : 0;
        return {
          time,
          duration: integerAt(tensor, at + 2, origin, MAX_TICKS) - origin,
          pitch: integerAt(tensor, at + 1, 0, 127),
          velocity: encodeVelocity ? integerAt(tensor, at + 3, 0, 127) : defaultVelocity,
        };
      });
      return { notes, end: 0 };
    },
  };
}
