// OSC packets, to and from bytes. Bundles are opened here, since osc-min drops their faulty elements in silence.
import { fromBuffer, type OscArgOutputOrArray, toBuffer } from 'osc-min';
import { GroovelogError, printable, reasonOf } from '../../errors.js';
import { MAX_DEPTH, MAX_MESSAGES } from './limits.js';

export interface OscMessage {
  readonly address: string;
  /** Numbers of every type are numbers, true and false are 1 and 0, and symbols are strings. */
  readonly values: readonly unknown[];
  /** When it is due, in milliseconds since 1970. */
  readonly time: number;
  /** In bytes. */
  readonly size: number;
}

const TYPES = { i: 'integer', f: 'float', s: 'string' } as const;
const BUNDLE = Buffer.from('#bundle\0');
/** The word and the time tag. */
const BUNDLE_HEADER = 16;
/** From 1900, where time tags start, to 1970. The tag for "at once" is therefore long past. */
const EPOCH_SECONDS = 2_208_988_800;

/** `types` has a letter of i, f and s for each value. */
export function encodePacket(
  address: string,
  types = '',
  ...values: (number | string)[]
): Uint8Array {
  const args = values.map((value, index) =>
    typeof value === 'string'
      ? { type: TYPES.s, value }
      : { type: TYPES[types[index] as 'i' | 'f'], value },
  );
  const { buffer, byteOffset, byteLength } = toBuffer({ address, args });
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Gives the messages in order, or throws if any part of the packet is faulty. */
export function decodePacket(packet: Buffer): OscMessage[] {
  const messages: OscMessage[] = [];
  const read = (bytes: Buffer, time: number, depth: number): void => {
    if (!bytes.subarray(0, BUNDLE.length).equals(BUNDLE)) {
      if (messages.push(decodeMessage(bytes, time)) <= MAX_MESSAGES) return;
      throw new GroovelogError('out_of_range', `the packet has more than ${MAX_MESSAGES} messages`);
    }
    if (depth === MAX_DEPTH)
      throw new GroovelogError('out_of_range', `bundles are nested more than ${MAX_DEPTH} deep`);
    if (bytes.length < BUNDLE_HEADER) throw malformed('a bundle has no time tag');
    const seconds = bytes.readUInt32BE(8) - EPOCH_SECONDS + bytes.readUInt32BE(12) / 2 ** 32;
    for (const element of elementsOf(bytes))
      read(element, Math.max(time, 1000 * seconds), depth + 1);
  };
  read(packet, 0, 0);
  return messages;
}

function* elementsOf(bundle: Buffer): Generator<Buffer> {
  for (let at = BUNDLE_HEADER; at < bundle.length;) {
    const start = at + 4;
    at = start > bundle.length ? start : start + bundle.readUInt32BE(at);
    if (at > bundle.length) throw malformed('an element of a bundle is cut short');
    yield bundle.subarray(start, at);
  }
}

function decodeMessage(bytes: Buffer, time: number): OscMessage {
  if (bytes.toString('latin1', 0, 1) !== '/') throw malformed('an address must start with /');
  try {
    const { address, args } = fromBuffer(bytes) as { address: string; args: OscArgOutputOrArray[] };
    return { address, values: args.map(valueOf), time, size: bytes.length };
  } catch (error) {
    throw malformed(error instanceof RangeError ? 'an argument is damaged' : reasonOf(error));
  }
}

function valueOf(argument: OscArgOutputOrArray): unknown {
  switch (argument.type) {
    case 'float':
      return shortest(argument.value);
    case 'bigint':
    case 'true':
    case 'false':
      return Number(argument.value);
    case 'bang':
      return null;
    default:
      return argument.value;
  }
}

/** The decimal that the sender wrote: 0.1, where 32 bits hold 0.10000000149. */
function shortest(float: number): number {
  const short = Number(float.toPrecision(7));
  return Math.fround(short) === float ? short : float;
}

const malformed = (cause: string) =>
  new GroovelogError('invalid_argument', `the packet is not OSC: ${printable(cause)}`);
