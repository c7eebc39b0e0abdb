// The values of a session's parameters, in shared memory. Only the session's thread writes.
import { GroovelogError, quote } from '../errors.js';
import { describe, FINITE, parse } from '../validate.js';
import type { ParameterInfo } from './language.js';
import { MAX_PARAMETERS } from './limits.js';

/** A double goes through these as its bits, since only integers are atomic. */
const double = new Float64Array(1);
const bits = new BigInt64Array(double.buffer);

export class ParameterValues {
  readonly buffer: SharedArrayBuffer;
  readonly #slots: BigInt64Array;

  constructor(buffer = new SharedArrayBuffer(8 * MAX_PARAMETERS)) {
    this.buffer = buffer;
    this.#slots = new BigInt64Array(buffer);
  }

  get(slot: number): number {
    bits[0] = Atomics.load(this.#slots, slot);
    return double[0]!;
  }

  set(slot: number, value: number): void {
    double[0] = value;
    Atomics.store(this.#slots, slot, bits[0]!);
  }
}

/** The nearest value that the parameter can have. */
export function fitted(range: Omit<ParameterInfo, 'value' | 'default'>, value: number): number {
  const { name, type, min, max } = range;
  parse(FINITE, value, `parameter ${quote(name)}`);
  const within = Math.max(min, Math.min(max, value));
  return (type === 'float' ? within : Math.round(within)) + 0;
}

export const noSuchParameter = (name: unknown) =>
  new GroovelogError('not_found', `there is no parameter ${describe(name)}`);
