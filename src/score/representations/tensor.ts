// Arrays with a shape, as NumPy has them.
import * as v from 'valibot';
import { GroovelogError } from '../../errors.js';
import { describe, integer, list, parse, satisfying } from '../../validate.js';

/** Numbers in row-major order: the last axis varies fastest. */
export interface Tensor<Data = ArrayLike<number> | ArrayLike<bigint>> {
  /** A typed array, or as an argument also a plain one. */
  data: Data;
  /** The length of each axis. */
  shape: number[];
}

const MAX_TENSOR_BYTES = 2 ** 30;
/** As many as NumPy 1 allows. */
export const MAX_AXES = 32;

const isList = (value: unknown) =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));

// Other fields are let by, so that another library's tensor is one too.
const TENSOR = v.object(
  {
    data: satisfying<Tensor['data']>('a typed array or a list', isList),
    shape: list(integer(0), 0, MAX_AXES),
  },
  'an object',
);

export const sizeOf = (shape: number[]): number =>
  shape.includes(0) ? 0 : shape.reduce((size, length) => size * length, 1);

export function checkTensor(input: unknown): Tensor {
  const { data, shape } = parse(TENSOR, input, 'the tensor');
  if (sizeOf(shape) === data.length) return { data, shape };
  throw badTensor(`shape [${shape.join(', ')}] does not fit its ${data.length} values`);
}

export const badTensor = (cause: string) =>
  new GroovelogError('invalid_argument', `the tensor: ${cause}`);

export function limitBytes(bytes: number, what: string, advice = ''): void {
  if (bytes <= MAX_TENSOR_BYTES) return;
  const message = `${what} would take ${bytes} bytes, more than the limit of 1 GiB${advice}`;
  throw new GroovelogError('out_of_range', message);
}

/** Reads one value, which must be a whole number from `least` to `most`. */
export function integerAt({ data }: Tensor, index: number, least: number, most: number): number {
  const given = data[index];
  const value = typeof given === 'bigint' ? Number(given) : given!;
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Infinity ? '' : ` from ${least} to ${most}`;
  throw badTensor(`data[${index}] must be an integer${range}, not ${describe(given)}`);
}

/** The rows of a table with that many columns. A single column may also be a plain vector. */
export function rowsOf({ shape }: Tensor, columns: number): number {
  const isVector = shape.length === 1 && columns === 1;
  if (isVector || (shape.length === 2 && shape[1] === columns)) return shape[0]!;
  throw badTensor(`shape must be [n, ${columns}], not [${shape.join(', ')}]`);
}
