import { GroovelogError, quote } from '../errors.js';
import { describe, parse, text } from '../validate.js';
import { deepFreeze, type Json, type KeyValue } from './rows.js';

const MAX_DEPTH = 100;
/** Counted as characters of text, plus one for each value. */
const MAX_SIZE = 16 * 2 ** 20;

const KEY = text(1, 1000);

export function parseKey(key: unknown): string {
  return parse(KEY, key, 'key');
}

/** A frozen copy. What JSON would drop or change (undefined, NaN, a Date, a cycle) is refused. */
export function parseKeyValue(key: unknown, value: unknown): KeyValue {
  const name = parseKey(key);
  const path: (string | number)[] = [];
  let size = 0;

  function copy(item: unknown): Json {
    size += 1 + (typeof item === 'string' ? item.length : 0);
    if (size > MAX_SIZE) throw refuse('out_of_range', `is larger than ${MAX_SIZE} characters`);
    if (path.length > MAX_DEPTH) {
      throw refuse('out_of_range', `contains itself, or nests deeper than ${MAX_DEPTH} levels`);
    }
    if (item === null || typeof item === 'string' || typeof item === 'boolean') return item;
    if (typeof item === 'number' && Number.isFinite(item)) return item + 0;
    if (Array.isArray(item)) return Array.from(item, (inner, index) => copyAt(index, inner));
    if (isPlainObject(item)) {
      return Object.fromEntries(Object.entries(item).map(([k, inner]) => [k, copyAt(k, inner)]));
    }
    const place = path.length === 0 ? '' : ` at ${quote(path.join('.'))}`;
    throw refuse('invalid_argument', `must be plain JSON, but holds ${describe(item)}${place}`);
  }

  function copyAt(step: string | number, item: unknown): Json {
    if (typeof step === 'string') size += step.length;
    path.push(step);
    const result = copy(item);
    path.pop();
    return result;
  }

  function refuse(code: 'invalid_argument' | 'out_of_range', problem: string) {
    return new GroovelogError(code, `the value of key ${quote(name)} ${problem}`);
  }

  return deepFreeze({ key: name, value: copy(value) });
}

/** Judged by the length of the prototype chain, so that objects from other realms pass. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
