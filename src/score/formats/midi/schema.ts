// Checks MIDI events that come from outside.
import * as v from 'valibot';
import {
  fields,
  flag,
  integer,
  list,
  oneOf,
  parse,
  satisfying,
  type Schema,
} from '../../../validate.js';
import { MAX_TICKS, MAX_TRACKS } from '../../limits.js';
import { FRAME_RATES, type MidiEvent, type MidiFile, TEXT_TYPES } from './events.js';
import { MAX_EVENTS } from './track-reader.js';

const [seven, byte, channel] = [integer(0, 127), integer(0, 255), integer(0, 15)];
const data = satisfying<Uint8Array>('a Uint8Array', (value) => value instanceof Uint8Array);
const framesPerSecond = v.pipe(
  satisfying<number>('24, 25, 29.97 or 30', (value) =>
    [...FRAME_RATES, 29.97].includes(value as number),
  ),
  v.transform(
    (rate) => FRAME_RATES.find((each) => Math.floor(each) === Math.floor(rate))! as number,
  ),
);
const event = <const Type extends string, const T extends v.ObjectEntries>(
  types: readonly Type[],
  rest: T,
) => fields({ tick: integer(0, MAX_TICKS), type: v.picklist(types), ...rest });

const EVENT = v.variant(
  'type',
  [
    event(['noteOn', 'noteOff'], { channel, pitch: seven, velocity: seven }),
    event(['controller'], { channel, controller: seven, value: seven }),
    event(['pitchBend'], { channel, value: integer(-8192, 8191) }),
    event(['program'], { channel, program: seven }),
    event(['keyPressure'], { channel, pitch: seven, pressure: seven }),
    event(['channelPressure'], { channel, pressure: seven }),
    event([...TEXT_TYPES, 'sequencerSpecific', 'sysex', 'escape'], { data }),
    event(['sequenceNumber'], { number: v.optional(integer(0, 65_535)) }),
    event(['channelPrefix'], { channel }),
    event(['port'], { port: byte }),
    event(['endOfTrack'], {}),
    event(['tempo'], { microsecondsPerBeat: integer(1, 0xff_ffff) }),
    event(['smpteOffset'], {
      framesPerSecond,
      hours: integer(0, 31),
      minutes: byte,
      seconds: byte,
      frames: byte,
      hundredths: byte,
    }),
    event(['timeSignature'], {
      numerator: byte,
      denominator: satisfying<number>(
        'a power of two',
        (value) => typeof value === 'number' && v.is(byte, Math.log2(value)),
      ),
      clocksPerClick: byte,
      thirtySecondsPerBeat: byte,
    }),
    event(['keySignature'], { sharps: integer(-128, 127), minor: flag }),
    event(['meta'], { code: byte, data }),
  ],
  'the type of a MIDI event',
) as Schema<MidiEvent>;

const [IN_BEATS, IN_FRAMES] = [
  fields({ ticksPerBeat: integer(1, 32_767) }),
  fields({ framesPerSecond, ticksPerFrame: integer(1, 255) }),
];

const FILE: Schema<MidiFile> = fields({
  format: oneOf(0, 1, 2),
  division: v.lazy((input) => ('ticksPerFrame' in Object(input) ? IN_FRAMES : IN_BEATS)),
  tracks: list(list(EVENT, 0, MAX_EVENTS), 0, MAX_TRACKS),
});

/** A copy, with each track in order of time. */
export function checkMidiFile(input: unknown): MidiFile {
  const file = parse(FILE, input, 'the MIDI file');
  for (const events of file.tracks) events.sort((a, b) => a.tick - b.tick);
  return file;
}
