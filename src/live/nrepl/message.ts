// nREPL messages, to and from bencode.
import { isUtf8 } from 'node:buffer';
import bencode from 'bencode';
import { GroovelogError, printable } from '../../errors.js';
import { describe } from '../../validate.js';
import { MAX_DEPTH, REPLY_LIMITS } from './limits.js';

/** What bencode can hold. A number is an integer. A string that arrives is text if it is UTF-8, and else bytes. */
export type NreplValue = string | number | Uint8Array | readonly NreplValue[] | NreplMessage;

/** A request or a reply. A field that is undefined is left out. */
export interface NreplMessage {
  readonly [field: string]: NreplValue | undefined;
}

/** A MIDI file is bytes, even if they happen to be UTF-8. */
const BINARY_FIELD = 'binary-data';

export function isDictionary(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function encodeMessage(message: NreplMessage): Uint8Array {
  if (!isDictionary(message)) throw refusal('the message', 'an object', message);
  check(message, 'the message', 1, { values: 0 });
  return bencode.encode(message);
}

/** The encoder would drop or round what it cannot hold, and print a warning. */
function check(value: unknown, place: string, depth: number, seen: { values: number }): void {
  if (++seen.values > REPLY_LIMITS.values) {
    const cause = `the message has more than ${REPLY_LIMITS.values} values`;
    throw new GroovelogError('out_of_range', cause);
  }
  if (typeof value === 'string' || value instanceof Uint8Array || Number.isSafeInteger(value))
    return;
  const isList = Array.isArray(value);
  if (!isList && !isDictionary(value))
    throw refusal(place, 'text, bytes, an integer, a list or an object', value);
  if (depth > MAX_DEPTH) throw tooDeep();
  for (const [key, item] of Object.entries(value)) {
    if (isList) check(item, `${place}[${key}]`, depth + 1, seen);
    else if (item !== undefined)
      check(item, `${place}${depth > 1 ? '.' : ': '}${key}`, depth + 1, seen);
  }
}

const refusal = (place: string, phrase: string, value: unknown) =>
  new GroovelogError(
    'invalid_argument',
    `${printable(place)} must be ${phrase}, not ${describe(value)}`,
  );

export const tooDeep = () =>
  new GroovelogError('out_of_range', `the message is nested more than ${MAX_DEPTH} deep`);

/**
 * It checks nothing, so `message` must have passed a `Framer`. The package's decoder is not used, because the key
 * `__proto__` changes the prototype of what it builds.
 */
export function decodeMessage(message: Uint8Array): NreplMessage {
  const bytes = Buffer.from(message.buffer, message.byteOffset, message.length);
  let at = 0;

  const takes = (character: string) => bytes[at] === character.charCodeAt(0) && ++at > 0;
  const numberUpTo = (end: string) => {
    const start = at;
    at = bytes.indexOf(end.charCodeAt(0), at) + 1;
    return Number(bytes.toString('latin1', start, at - 1));
  };
  const string = () => {
    const length = numberUpTo(':');
    return bytes.subarray(at, (at += length));
  };
  const items = <T>(read: () => T) => {
    const all: T[] = [];
    while (!takes('e')) all.push(read());
    return all;
  };
  const entry = (): [string, NreplValue] => {
    const key = string().toString();
    return [key, value(key === BINARY_FIELD)];
  };
  const value = (isBinary = false): NreplValue => {
    if (takes('i')) return numberUpTo('e');
    if (takes('l')) return items(value);
    if (takes('d')) return Object.fromEntries(items(entry));
    const content = string();
    return isBinary || !isUtf8(content) ? new Uint8Array(content) : content.toString();
  };
  return value() as NreplMessage;
}
