// NumPy's types of number, and the typed arrays that hold them.
import { describe } from '../../validate.js';
import { badTensor, type Tensor } from './tensor.js';

/** Each with its code in a header. `uint8` comes before `bool`, as the one that bytes are taken for. */
export const DTYPES = {
  int8: { code: 'i1', Values: Int8Array },
  uint8: { code: 'u1', Values: Uint8Array },
  int16: { code: 'i2', Values: Int16Array },
  uint16: { code: 'u2', Values: Uint16Array },
  int32: { code: 'i4', Values: Int32Array },
  uint32: { code: 'u4', Values: Uint32Array },
  int64: { code: 'i8', Values: BigInt64Array },
  uint64: { code: 'u8', Values: BigUint64Array },
  float32: { code: 'f4', Values: Float32Array },
  float64: { code: 'f8', Values: Float64Array },
  bool: { code: 'b1', Values: Uint8Array },
} as const satisfies Record<Dtype, object>;

/** NumPy's name for a type of number. */
export type Dtype = `${'int' | 'uint'}${8 | 16 | 32 | 64}` | 'float32' | 'float64' | 'bool';

/** A typed array of one of those. */
export type TypedValues =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

export const DTYPE_NAMES = Object.keys(DTYPES) as Dtype[];

/** Undefined for a plain list. */
export const dtypeOf = (data: Tensor['data']): Dtype | undefined =>
  DTYPE_NAMES.find((name) => data instanceof DTYPES[name].Values);

/** Floats are rounded to fit. Any other type must hold each value exactly. */
export function copyValues(from: Tensor['data'], to: TypedValues, dtype: Dtype): void {
  if (dtypeOf(from) === dtype) return to.set(from as never);
  const isFloat = dtype === 'float32' || dtype === 'float64';
  const isWide = dtype === 'int64' || dtype === 'uint64';
  const store = (index: number, value: number | bigint): boolean => {
    if (isWide) {
      if (typeof value === 'number' && !Number.isInteger(value)) return false;
      const wide = BigInt(value);
      to[index] = wide;
      return to[index] === wide;
    }
    const narrow = Number(value);
    to[index] = narrow;
    return isFloat || (to[index] === narrow && (dtype !== 'bool' || narrow <= 1));
  };
  for (let index = 0; index < from.length; index++) {
    const value = from[index];
    if ((typeof value !== 'number' && typeof value !== 'bigint') || !store(index, value))
      throw badTensor(`data[${index}] is ${describe(value)}, which ${dtype} cannot hold`);
  }
}
