// The procedures on bytevectors.
import { byteOf, bytesOf, count, index, range, textOf } from './arguments.js';
import { checkLength, nativesOf } from './values.js';

function part([bytes, start, end]: unknown[]): Uint8Array {
  return bytesOf(bytes).slice(...range(bytesOf(bytes).length, start, end));
}

function make([size, byte]: unknown[]): Uint8Array {
  return new Uint8Array(checkLength(count(size))).fill(byte === undefined ? 0 : byteOf(byte));
}

function set([bytes, at, byte]: unknown[]): void {
  bytesOf(bytes)[index(at, bytesOf(bytes).length)] = byteOf(byte);
}

function copy([to, at, ...from]: unknown[]): void {
  const [target, bytes] = [bytesOf(to), part(from)];
  const [start] = range(target.length, at, undefined);
  if (start + bytes.length > target.length) throw new Error('there is no room for the copy');
  target.set(bytes, start);
}

function append(all: unknown[]): Uint8Array {
  const parts = all.map(bytesOf);
  checkLength(parts.reduce((sum, { length }) => sum + length, 0));
  return new Uint8Array(Buffer.concat(parts));
}

function encode([string, start, end]: unknown[]): Uint8Array {
  const letters = Array.from(textOf(string));
  return new TextEncoder().encode(letters.slice(...range(letters.length, start, end)).join(''));
}

export const BYTEVECTORS = nativesOf({
  'bytevector?': [1, 1, ([value]) => value instanceof Uint8Array],
  bytevector: [0, Infinity, (bytes) => Uint8Array.from(bytes, byteOf)],
  'make-bytevector': [1, 2, make],
  'bytevector-length': [1, 1, ([bytes]) => bytesOf(bytes).length],
  'bytevector-u8-ref': [2, 2, ([bytes, at]) => bytesOf(bytes)[index(at, bytesOf(bytes).length)]],
  'bytevector-u8-set!': [3, 3, set],
  'bytevector-copy': [1, 3, part],
  'bytevector-copy!': [3, 5, copy],
  'bytevector-append': [0, Infinity, append],
  'utf8->string': [1, 3, (args) => Buffer.from(part(args)).toString()],
  'string->utf8': [1, 3, encode],
});
