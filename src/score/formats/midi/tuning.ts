// Messages of the MIDI Tuning Standard. Each is whole, from F0 to F7, as a port takes it and as
// `score.messages` holds it.
import * as v from 'valibot';
import { fields, integer, list, number, parse, satisfying } from '../../../validate.js';

/** A key, and the pitch that it is to sound: 69.5 is a quarter tone above A4. */
export interface KeyTuning {
  key: number;
  pitch: number;
}

/** Whom a tuning message is for. */
export interface TuningOptions {
  /** The default, 127, is every device. */
  device?: number;
  /** Which of its tunings. The default is 0. */
  program?: number;
}

/** What a tuning message says: the pitches of some keys, or cents for each of the 12 pitch classes of some channels. */
export type Tuning =
  { program: number; keys: KeyTuning[] } | { channels: number[]; cents: number[] };

const [START, END, LATER, AT_ONCE, TUNING] = [0xf0, 0xf7, 0x7e, 0x7f, 0x08];
const [DUMP, KEYS, BANK_DUMP, BANK_KEYS, OCTAVE, FINE_OCTAVE] = [1, 2, 4, 7, 8, 9];
/** Steps in a semitone. */
const STEPS = 2 ** 14;
/** The highest value of all means that a key is to stay as it is. */
const UNCHANGED = 128 * STEPS - 1;
const NAME_BYTES = 16;

const seven = integer(0, 127);
const pitch = number(0, 128);
const device = v.optional(seven, 127);
const OPTIONS = fields({ device, program: v.optional(seven, 0) });
const DUMP_OPTIONS = fields({
  ...OPTIONS.entries,
  name: v.optional(
    satisfying<string>(
      'up to 16 ASCII characters',
      (value) => typeof value === 'string' && /^[ -~]{0,16}$/.test(value),
    ),
    '',
  ),
});
const OCTAVE_OPTIONS = fields({
  device,
  channels: v.optional(list(integer(0, 15), 0, 16), () => [...Array(16).keys()]),
});

const septets = (value: number, count: number) =>
  Array.from({ length: count }, (_, i) => (value >> (7 * (count - 1 - i))) & 127);
const valueOf = (bytes: number[]) => bytes.reduce((value, byte) => 128 * value + byte, 0);
const pitchBytes = (value: number) =>
  septets(Math.min(UNCHANGED - 1, Math.round(value * STEPS)), 3);

/** Retunes up to 127 keys, even while they sound. */
export function noteTuningMessage(
  keys: readonly KeyTuning[],
  options: TuningOptions = {},
): number[] {
  const changes = parse(list(fields({ key: seven, pitch }), 1, 127), keys, 'the keys');
  const { device, program } = parse(OPTIONS, options, 'tuning options');
  return [
    START,
    AT_ONCE,
    device,
    TUNING,
    KEYS,
    program,
    changes.length,
    ...changes.flatMap((each) => [each.key, ...pitchBytes(each.pitch)]),
    END,
  ];
}

/** Gives all 128 keys their pitches. */
export function bulkTuningMessage(
  pitches: readonly number[],
  options: TuningOptions & { name?: string } = {},
): number[] {
  const all = parse(list(pitch, 128, 128), pitches, 'the pitches');
  const { device, program, name } = parse(DUMP_OPTIONS, options, 'tuning options');
  const body = [
    LATER,
    device,
    TUNING,
    DUMP,
    program,
    ...Buffer.from(name.padEnd(NAME_BYTES)),
    ...all.flatMap(pitchBytes),
  ];
  return [START, ...body, body.reduce((sum, byte) => sum ^ byte), END];
}

/** Moves each pitch class, from C, by up to 100 cents. The default is on every channel. */
export function octaveTuningMessage(
  cents: readonly number[],
  options: { device?: number; channels?: readonly number[] } = {},
): number[] {
  const offsets = parse(list(number(-100, 100), 12, 12), cents, 'the cents');
  const { device, channels } = parse(OCTAVE_OPTIONS, options, 'tuning options');
  const mask = channels.reduce((bits, channel) => bits | (1 << channel), 0);
  const values = offsets.flatMap((each) =>
    septets(Math.min(STEPS - 1, Math.round((STEPS * (each + 100)) / 200)), 2),
  );
  return [START, AT_ONCE, device, TUNING, FINE_OCTAVE, ...septets(mask, 3), ...values, END];
}

/** Undefined for any other message, and for one that is cut short. */
export function parseTuningMessage(message: ArrayLike<number>): Tuning | undefined {
  const bytes = Array.from(
    parse(
      satisfying<ArrayLike<number>>(
        'bytes',
        (value) => Array.isArray(value) || value instanceof Uint8Array,
      ),
      message,
      'the message',
    ),
  );
  const [start, universal, , family, kind] = bytes;
  if (start !== START || (universal !== LATER && universal !== AT_ONCE) || family !== TUNING)
    return undefined;
  const body = bytes.slice(
    kind === BANK_DUMP || kind === BANK_KEYS ? 6 : 5,
    bytes.at(-1) === END ? -1 : undefined,
  );
  const groups = (from: number, count: number, size: number) =>
    body.length < from + count * size
      ? undefined
      : Array.from({ length: count }, (_, i) => body.slice(from + i * size, from + (i + 1) * size));
  if (kind === OCTAVE || kind === FINE_OCTAVE) {
    const cents = groups(3, 12, kind === OCTAVE ? 1 : 2)?.map((each) =>
      kind === OCTAVE ? each[0]! - 64 : (200 * valueOf(each)) / STEPS - 100,
    );
    const mask = valueOf(body.slice(0, 3));
    return (
      cents && { channels: [...Array(16).keys()].filter((channel) => (mask >> channel) & 1), cents }
    );
  }
  const isDump = kind === DUMP || kind === BANK_DUMP;
  if (!isDump && kind !== KEYS && kind !== BANK_KEYS) return undefined;
  const rows = isDump
    ? groups(1 + NAME_BYTES, 128, 3)?.map((each, key) => [key, ...each])
    : groups(2, body[1] ?? 0, 4);
  const keys = rows?.flatMap(([key, ...rest]) =>
    valueOf(rest) === UNCHANGED ? [] : [{ key: key!, pitch: valueOf(rest) / STEPS }],
  );
  return keys && { program: body[0]!, keys };
}
