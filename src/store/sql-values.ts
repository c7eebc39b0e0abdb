// Values on their way into and out of a user's SQL.
import { GroovelogError, quote } from '../errors.js';
import { describe } from '../validate.js';

/** An integer comes back as a number where that is exact, and otherwise as a bigint. */
export type SqlValue = null | number | bigint | string | Uint8Array;

/** A list for `?` and `?1`, or an object for `:name`, `@name` and `$name`. A boolean is 0 or 1. */
export type SqlParams =
  readonly (SqlValue | boolean)[] | Readonly<Record<string, SqlValue | boolean>>;

/** Each literal, quoted name and comment, so that only a `?` outside them is caught. */
const TOKENS = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[^]*?\*\/|\?(\d*)/g;

/** Gives the arguments for a better-sqlite3 statement. They are copies, since the call may have to wait. */
export function bind(sql: string, params: SqlParams): unknown[] {
  if (typeof params !== 'object' || params === null || ArrayBuffer.isView(params)) {
    throw new GroovelogError(
      'invalid_argument',
      `the parameters must be a list or an object, not ${describe(params)}`,
    );
  }
  if (!Array.isArray(params)) {
    const named = Object.entries(params).map(([name, value]) => [
      name.replace(/^[:@$]/, ''),
      toSql(value, quote(name)),
    ]);
    return [Object.fromEntries(named)];
  }
  const values = Array.from(params, (value, i) => toSql(value, `${i + 1}`));
  if (!/\?\d/.test(sql)) return [values];
  // better-sqlite3 takes `?1` for a name, and fills every place that has no name in order.
  const numbered = new Set<number>();
  let count = 0;
  for (const [, digits] of sql.matchAll(TOKENS)) {
    if (digits) numbered.add(Number(digits));
    if (digits !== undefined) count = digits ? Math.max(count, Number(digits)) : count + 1;
  }
  if (count !== values.length) {
    throw new GroovelogError(
      'invalid_argument',
      `the SQL takes ${count} parameters, not ${values.length}`,
    );
  }
  const byNumber = Object.fromEntries(
    Array.from(numbered, (number) => [number, values[number - 1]]),
  );
  return [values.filter((_, i) => !numbered.has(i + 1)), byNumber];
}

function toSql(value: unknown, name: string): unknown {
  // A number would be bound as a float, and so stored in a text column as "1.0".
  if (typeof value === 'boolean' || Number.isSafeInteger(value)) return BigInt(value as number);
  if (value instanceof Uint8Array) return Buffer.from(value);
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) !== value) {
    throw new GroovelogError(
      'out_of_range',
      `parameter ${name} (${value}) does not fit in 64 bits`,
    );
  }
  const isPlain = ['bigint', 'string', 'number'].includes(typeof value) && !Number.isNaN(value);
  if (value === null || isPlain) return value;
  const kinds = 'null, a boolean, a number, a bigint, text or a Uint8Array';
  throw new GroovelogError(
    'invalid_argument',
    `parameter ${name} must be ${kinds}, not ${describe(value)}`,
  );
}

export function fromSql<T extends SqlValue>(value: T): T | number | Uint8Array {
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
  return value instanceof Uint8Array ? new Uint8Array(value) : value;
}
