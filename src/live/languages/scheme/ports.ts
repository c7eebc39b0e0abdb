// Ports on strings, on bytevectors and on the evaluation's output. LIPS's are asynchronous, and shared.
import { byteOf, bytesOf, characterOf, count, expected, range, textOf } from './arguments.js';
import { lips } from './lips.js';
import { Raise } from './machine.js';
import { print, type Style } from './printer.js';
import { Reader } from './reader.js';
import { checkLength, eof, ErrorObject, nativesOf, Port } from './values.js';

const portOf = (value: unknown) => (value instanceof Port ? value : expected('a port', value));
const toBytes = (text: string) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));
const fromBytes = (bytes: Uint8Array) => Buffer.from(bytes).toString('latin1');
const reading = (text: string, isBinary: boolean) =>
  Object.assign(new Port(true, isBinary), { text });
const is = (value: unknown, test: (port: Port) => boolean) => value instanceof Port && test(value);
const close = ([port]: unknown[]) => void (portOf(port).isOpen = false);

/** Up to `size` characters, or the end-of-file object if there were none left. */
function take(port: Port, size: number, convert: (text: string) => unknown, isPeek = false) {
  const { text, position } = port;
  const next = Array.from(text.slice(position, position + 2 * size))
    .slice(0, size)
    .join('');
  if (!isPeek) port.position += next.length;
  return next === '' && size > 0 ? eof : convert(next);
}

function readLine(port: Port): unknown {
  if (port.position >= port.text.length) return eof;
  const line = /([^\r\n]*)(?:\r\n?|\n)?/y;
  line.lastIndex = port.position;
  const [all, text] = line.exec(port.text)!;
  port.position += all.length;
  return text;
}

function read(port: Port): unknown {
  const refuse = (cause: string) =>
    new Raise(new ErrorObject(`read: ${cause}`, [], 'invalid_argument', true));
  const reader = new Reader(port.text, refuse, port.position);
  const next = reader.read();
  port.position = next ? reader.position : port.text.length;
  return next ? next.datum : eof;
}

function readInto(port: Port, bytes: Uint8Array, start: unknown, end: unknown): unknown {
  const [from, to] = range(bytes.length, start, end);
  return take(port, to - from, (text) => {
    bytes.set(toBytes(text), from);
    return BigInt(text.length);
  });
}

function put(port: Port, text: string): void {
  if (port.sink) port.sink(text);
  else checkLength((port.text += text).length);
}

function part(text: string, start: unknown, end: unknown): string {
  const letters = Array.from(text);
  return letters.slice(...range(letters.length, start, end)).join('');
}

/** `current` gives the value of the parameter of that name. */
export function portProcedures(sink: (text: string) => void, current: (name: string) => unknown) {
  const using = (isInput: boolean, isBinary: boolean) => (given: unknown) => {
    const direction = isInput ? 'input' : 'output';
    const port = portOf(given ?? current(`current-${direction}-port`));
    if (port.isInput !== isInput || port.isBinary !== isBinary)
      expected(`a ${isBinary ? 'binary' : 'textual'} ${direction} port`, port);
    if (!port.isOpen) throw new Error('the port is closed');
    return port;
  };
  const [textIn, bytesIn] = [using(true, false), using(true, true)];
  const [textOut, bytesOut] = [using(false, false), using(false, true)];
  const character = (text: string) => new lips.LCharacter(text);
  const byte = (text: string) => BigInt(text.charCodeAt(0));
  const writer =
    (style: Style) =>
    ([value, port]: unknown[]) =>
      put(textOut(port), print(value, style));

  // prettier-ignore
  return nativesOf({
    '%console': [0, 0, () => new Port(false, false, sink)],
    'open-input-string': [1, 1, ([text]) => reading(textOf(text), false)],
    'open-input-bytevector': [1, 1, ([bytes]) => reading(fromBytes(bytesOf(bytes)), true)],
    'open-output-string': [0, 0, () => new Port(false, false)],
    'open-output-bytevector': [0, 0, () => new Port(false, true)],
    'get-output-string': [1, 1, ([port]) => portOf(port).text],
    'get-output-bytevector': [1, 1, ([port]) => toBytes(portOf(port).text)],
    'close-port': [1, 1, close],
    'close-input-port': [1, 1, close],
    'close-output-port': [1, 1, close],
    'port?': [1, 1, ([value]) => value instanceof Port],
    'input-port?': [1, 1, ([value]) => is(value, (port) => port.isInput)],
    'output-port?': [1, 1, ([value]) => is(value, (port) => !port.isInput)],
    'binary-port?': [1, 1, ([value]) => is(value, (port) => port.isBinary)],
    'textual-port?': [1, 1, ([value]) => is(value, (port) => !port.isBinary)],
    'input-port-open?': [1, 1, ([port]) => portOf(port).isInput && portOf(port).isOpen],
    'output-port-open?': [1, 1, ([port]) => !portOf(port).isInput && portOf(port).isOpen],
    'eof-object': [0, 0, () => eof],
    'eof-object?': [1, 1, ([value]) => value === eof],

    read: [0, 1, ([port]) => read(textIn(port))],
    'read-line': [0, 1, ([port]) => readLine(textIn(port))],
    'read-char': [0, 1, ([port]) => take(textIn(port), 1, character)],
    'peek-char': [0, 1, ([port]) => take(textIn(port), 1, character, true)],
    'read-string': [1, 2, ([size, port]) => take(textIn(port), count(size), String)],
    'char-ready?': [0, 1, ([port]) => textIn(port).isOpen],
    'read-u8': [0, 1, ([port]) => take(bytesIn(port), 1, byte)],
    'peek-u8': [0, 1, ([port]) => take(bytesIn(port), 1, byte, true)],
    'read-bytevector': [1, 2, ([size, port]) => take(bytesIn(port), count(size), toBytes)],
    'read-bytevector!': [1, 4, ([bytes, port, start, end]) => readInto(bytesIn(port), bytesOf(bytes), start, end)],
    'u8-ready?': [0, 1, ([port]) => bytesIn(port).isOpen],

    display: [1, 2, writer('display')],
    write: [1, 2, writer('write')],
    'write-simple': [1, 2, writer('write')],
    'write-shared': [1, 2, writer('write-shared')],
    newline: [0, 1, ([port]) => put(textOut(port), '\n')],
    'write-char': [1, 2, ([letter, port]) => put(textOut(port), characterOf(letter))],
    'write-string': [1, 4, ([text, port, start, end]) => put(textOut(port), part(textOf(text), start, end))],
    'write-u8': [1, 2, ([value, port]) => put(bytesOut(port), String.fromCharCode(byteOf(value)))],
    'write-bytevector': [1, 4, ([bytes, port, start, end]) => put(bytesOut(port), part(fromBytes(bytesOf(bytes)), start, end))],
    'flush-output-port': [0, 1, ([port]) => void portOf(port ?? current('current-output-port'))],
  });
}
