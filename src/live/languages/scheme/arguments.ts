// Checks of a procedure's arguments. The machine puts the procedure's name before the message.
import { brief } from './printer.js';
import { isCharacter, isNumber, isString, isVector, nil, spread } from './values.js';

export function expected(what: string, value: unknown): never {
  throw new Error(`expected ${what}, got ${brief(value)}`);
}

/** NaN for anything but a real number. */
export const toReal = (value: unknown): number =>
  isNumber(value) && value.__type__ !== 'complex' ? Number(value.valueOf()) : NaN;

export function real(value: unknown, what: string, min: number, max: number): number {
  const number = toReal(value);
  return number >= min && number <= max ? number : expected(`${what} from ${min} to ${max}`, value);
}

export function whole(value: unknown, what: string, min: number, max: number): number {
  const number = real(value, what, min, max);
  return Number.isInteger(number) ? number : expected(`a whole number as ${what}`, value);
}

export function index(value: unknown, length: number): number {
  if (length === 0) throw new Error(`there is no index ${brief(value)} in something empty`);
  return whole(value, 'an index', 0, length - 1);
}

export const count = (value: unknown) => whole(value, 'a count', 0, Number.MAX_SAFE_INTEGER);

/** The optional start and end that many procedures take. */
export function range(length: number, start: unknown, end: unknown): [number, number] {
  const from = start === undefined ? 0 : whole(start, 'a start', 0, length);
  return [from, end === undefined ? length : whole(end, 'an end', from, length)];
}

export function itemsOf(list: unknown): unknown[] {
  const { items, tail } = spread(list);
  return tail === nil ? items : expected('a list', list);
}

export const textOf = (value: unknown): string =>
  isString(value) ? value.__string__ : expected('a string', value);

export const characterOf = (value: unknown): string =>
  isCharacter(value) ? value.__char__ : expected('a character', value);

export const vectorOf = (value: unknown): unknown[] =>
  isVector(value) ? value : expected('a vector', value);

export const bytesOf = (value: unknown): Uint8Array =>
  value instanceof Uint8Array ? value : expected('a bytevector', value);

export const byteOf = (value: unknown) => whole(value, 'a byte', 0, 255);
