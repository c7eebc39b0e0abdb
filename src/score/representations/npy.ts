// NumPy's .npy files: a magic string, a version, a Python dictionary as text, and the raw values.
import { writeFile } from 'node:fs/promises';
import { endianness } from 'node:os';
import * as v from 'valibot';
import { type ErrorCode, GroovelogError, quote } from '../../errors.js';
import { nameOfFile, readBytes } from '../../files/text.js';
import { makeFile } from '../../files/whole.js';
import { fields, filePath, oneOf, parse } from '../../validate.js';
import { BYTES } from '../options.js';
import {
  copyValues,
  type Dtype,
  DTYPE_NAMES,
  dtypeOf,
  DTYPES,
  type TypedValues,
} from './dtypes.js';
import { checkTensor, limitBytes, MAX_AXES, sizeOf, type Tensor } from './tensor.js';

/** How to write a `.npy` file. */
export interface NpyOptions {
  /** The type to convert to. The default is the array's own, and `float64` for a plain list. */
  dtype?: Dtype;
}

const OPTIONS = fields({ dtype: v.optional(oneOf(...DTYPE_NAMES)) });
const MAGIC = '\x93NUMPY';
/** The magic string, the version and the header's length; from version 2 that is two bytes longer. */
const PREAMBLE = 10;
/** The values start at a multiple of this, so that a file can be mapped into memory. */
const ALIGNMENT = 64;
/** NumPy refuses a longer one too. */
const MAX_HEADER = 10_000;
const [OWN_ORDER, OTHER_ORDER] = endianness() === 'LE' ? ['<', '>'] : ['>', '<'];

/** The bytes of a `.npy` file, which `numpy.load` reads. */
export function encodeNpy(tensor: Tensor, options: NpyOptions = {}): Uint8Array {
  return encode(tensor, parse(OPTIONS, options, 'encodeNpy options'));
}

/** Writes a `.npy` file, whole or not at all. */
export async function writeNpy(
  tensor: Tensor,
  path: string,
  options: NpyOptions = {},
): Promise<void> {
  const target = parse(filePath, path, 'the file');
  const bytes = encode(tensor, parse(OPTIONS, options, 'writeNpy options'));
  await makeFile(target, (draft) => writeFile(draft, bytes));
}

/** Reads what `numpy.save` wrote. Booleans come as bytes, and 64-bit integers as bigints. */
export function parseNpy(bytes: Uint8Array | ArrayBuffer): Tensor<TypedValues> {
  return decode(parse(BYTES, bytes, 'the array'), 'the array');
}

/** The same from a file. */
export async function readNpy(path: string): Promise<Tensor<TypedValues>> {
  return decode(await readBytes(parse(filePath, path, 'the file')), nameOfFile(path));
}

function encode(tensor: Tensor, options: NpyOptions): Uint8Array {
  const { data, shape } = checkTensor(tensor);
  const dtype = options.dtype ?? dtypeOf(data) ?? 'float64';
  const { code, Values } = DTYPES[dtype];
  const size = data.length * Values.BYTES_PER_ELEMENT;
  limitBytes(size, `the tensor as ${dtype}`);

  const descr = `${Values.BYTES_PER_ELEMENT === 1 ? '|' : OWN_ORDER}${code}`;
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const header = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${tuple}), }`;
  const start = Math.ceil((PREAMBLE + header.length + 1) / ALIGNMENT) * ALIGNMENT;
  const buffer = new ArrayBuffer(start + size);
  const head = Buffer.from(buffer, 0, start);
  head.write(`${MAGIC}\x01\x00`, 'latin1');
  head.writeUInt16LE(start - PREAMBLE, PREAMBLE - 2);
  head.write(`${header.padEnd(start - PREAMBLE - 1)}\n`, PREAMBLE, 'latin1');
  copyValues(data, new Values(buffer, start), dtype);
  return new Uint8Array(buffer);
}

function decode(bytes: Buffer, name: string): Tensor<TypedValues> {
  const { dtype, shape, isSwapped, isColumnMajor, start } = headerOf(bytes, name);
  const { Values } = DTYPES[dtype];
  const width = Values.BYTES_PER_ELEMENT;
  const size = sizeOf(shape) * width;
  if (start + size > bytes.length) {
    const message = `${name} is cut short: it has ${bytes.length - start} of ${size} bytes of values`;
    throw new GroovelogError('invalid_argument', message);
  }
  limitBytes(size, name);
  const buffer = new ArrayBuffer(size);
  const copy = Buffer.from(buffer);
  bytes.copy(copy, 0, start, start + size);
  if (isSwapped && width > 1) copy[width === 2 ? 'swap16' : width === 4 ? 'swap32' : 'swap64']();
  const data = new Values(buffer);
  return { data: isColumnMajor ? toRowMajor(data, shape) : data, shape };
}

function headerOf(bytes: Buffer, name: string) {
  const refusal = (code: ErrorCode, why: string) => new GroovelogError(code, `${name} ${why}`);
  if (bytes.length < PREAMBLE + 2 || bytes.toString('latin1', 0, MAGIC.length) !== MAGIC)
    throw refusal('invalid_argument', 'is not a .npy file');
  const version = bytes[MAGIC.length]!;
  if (version < 1 || version > 3) throw refusal('unsupported', `is of .npy version ${version}`);
  const from = version === 1 ? PREAMBLE : PREAMBLE + 2;
  const length = bytes.readUIntLE(PREAMBLE - 2, version === 1 ? 2 : 4);
  const text = bytes.toString('latin1', from, from + Math.min(length, MAX_HEADER));

  const descr = /'descr': *('[^']*'|\[)/.exec(text)?.[1]?.replaceAll("'", '');
  const order = /'fortran_order': *(True|False)/.exec(text)?.[1];
  const axes = /'shape': *\(((?:\d+, *)*\d*)\)/.exec(text)?.[1];
  const shape = (axes?.match(/\d+/g) ?? []).map(Number);
  const isWhole = text.length === length && descr && order && axes !== undefined;
  if (!isWhole || shape.length > MAX_AXES || !shape.every(Number.isSafeInteger))
    throw refusal('invalid_argument', 'has a damaged header');
  const dtype = DTYPE_NAMES.find((each) => DTYPES[each].code === descr.replace(/^[<>|=]/, ''));
  if (!dtype) {
    const held = descr === '[' ? 'records' : `the type ${quote(descr)}`;
    throw refusal('unsupported', `holds ${held}; the types are ${DTYPE_NAMES.join(', ')}`);
  }
  const isSwapped = descr.startsWith(OTHER_ORDER);
  return { dtype, shape, isSwapped, isColumnMajor: order === 'True', start: from + length };
}

/** NumPy saves a transposed array with its first axis varying fastest. */
function toRowMajor(data: TypedValues, shape: number[]): TypedValues {
  const result = data.slice();
  for (let index = 0; index < data.length; index++) {
    let [rest, target] = [index, 0];
    for (const length of shape) {
      target = target * length + (rest % length);
      rest = Math.floor(rest / length);
    }
    result[target] = data[index]!;
  }
  return result;
}
