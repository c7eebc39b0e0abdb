import * as v from 'valibot';
import { GroovelogError, quote } from '../../errors.js';
import { fields, flag, integer, parse, satisfying } from '../../validate.js';
import {
  BEND,
  bendBytes,
  Cc,
  CONTROLLER,
  isMessage,
  NOTE_OFF,
  NOTE_ON,
  PROGRAM,
  SYSEX,
  SYSEX_END,
} from '../formats/midi/messages.js';
import { DRUM_CHANNEL } from '../make.js';
import { GS_PARTS } from './channels.js';
import { describePreset, type Preset } from './font.js';

/** Where to look for a program. */
export interface ProgramOptions {
  /** The default is 0. */
  bank?: number;
  /** Whether it is a drum kit. The default is true on channel 9 alone. */
  isDrum?: boolean;
}

const SEVEN = integer(0, 127);
const CHANNEL = integer(0, 15);
const SYSTEM_STATUS = integer(SYSEX, 0xff);
const BEND_VALUE = integer(-8192, 8191);
const PROGRAM_OPTIONS = fields({ bank: v.optional(SEVEN, 0), isDrum: v.optional(flag) });
const MESSAGE = satisfying<ArrayLike<number>>(
  'the bytes of one whole MIDI message',
  (value) => isMessage(value) || isLooseSystemMessage(value),
);
/** Of the presets that an error lists. */
const LISTED = 8;

const seven = (value: number, name: string) => parse(SEVEN, value, name);
const status = (kind: number, channel: number) => kind | parse(CHANNEL, channel, 'the channel');

/** The calls that play a synth. Channels go from 0 to 15, and 9 starts as drums. */
export abstract class SynthControls {
  /** Instruments and then drum kits, by bank and program. */
  abstract get presets(): readonly Preset[];

  /** Takes one MIDI message or sysex. */
  abstract send(message: ArrayLike<number>): void;

  /** Chooses the sound of a channel's next notes. Throws `not_found` if there is no such preset. */
  selectProgram(channel: number, program: number, options: ProgramOptions = {}): Preset {
    const change = [status(PROGRAM, channel), seven(program, 'the program')];
    const checked = parse(PROGRAM_OPTIONS, options, 'selectProgram options');
    const { bank, isDrum = channel === DRUM_CHANNEL } = checked;
    const preset = this.presets.find(
      (each) => each.program === program && each.bank === bank && each.isDrum === isDrum,
    );
    if (!preset) throw notFound({ bank, program, isDrum }, this.presets);
    this.send(rhythmPart(channel, isDrum));
    this.controller(channel, Cc.bank, bank);
    this.send(change);
    return preset;
  }

  /** Starts a note. Middle C is 60. */
  noteOn(channel: number, pitch: number, velocity = 100): void {
    this.send([
      status(NOTE_ON, channel),
      seven(pitch, 'the pitch'),
      seven(velocity, 'the velocity'),
    ]);
  }

  /** Lets a note go. */
  noteOff(channel: number, pitch: number): void {
    this.send([status(NOTE_OFF, channel), seven(pitch, 'the pitch'), 64]);
  }

  /** Sets a controller, such as 7 for volume or 64 for the sustain pedal, from 0 to 127. */
  controller(channel: number, controller: number, value: number): void {
    const number = seven(controller, 'the controller');
    this.send([status(CONTROLLER, channel), number, seven(value, 'the value')]);
  }

  /** From −8192 to 8191, which is two semitones each way until registered parameter 0 changes that. */
  pitchBend(channel: number, value: number): void {
    const bend = parse(BEND_VALUE, value, 'the bend');
    this.send([status(BEND, channel), ...bendBytes(bend)]);
  }
}

/** For a `send` that users call. */
export const checkMessage = (message: unknown) => parse(MESSAGE, message, 'the message');

/** Unlike a port, a synth takes a system message of any length, and a sysex without its end. */
function isLooseSystemMessage(value: unknown): boolean {
  if (!Array.isArray(value) && !(value instanceof Uint8Array)) return false;
  const [first, ...data] = value as Iterable<unknown>;
  if (first === SYSEX && data.at(-1) === SYSEX_END) data.pop();
  return v.is(SYSTEM_STATUS, first) && data.every((byte) => v.is(SEVEN, byte));
}

/** Roland GS's message, which makes any channel a drum channel or not. */
function rhythmPart(channel: number, isDrum: boolean): number[] {
  const body = [0x40, 0x10 | GS_PARTS.indexOf(channel), 0x15, Number(isDrum)];
  const checksum = -body.reduce((sum, byte) => sum + byte) & 127;
  return [SYSEX, 0x41, 0x10, 0x42, 0x12, ...body, checksum, SYSEX_END];
}

function notFound(wanted: Omit<Preset, 'name'>, presets: readonly Preset[]): GroovelogError {
  const alike = presets.filter(({ isDrum }) => isDrum === wanted.isDrum);
  const distance = ({ program }: Preset) => Math.abs(program - wanted.program);
  const nearest = (alike.length > 0 ? alike : presets)
    .toSorted((a, b) => distance(a) - distance(b))
    .slice(0, LISTED);
  const names = nearest.map((each) => `${describePreset(each)} ${quote(each.name)}`).join(', ');
  const rest = presets.length - nearest.length;
  const message = `the synth has no ${describePreset(wanted)}; it has ${names}`;
  return new GroovelogError('not_found', rest > 0 ? `${message} and ${rest} more` : message);
}
