// Checks at the boundary. Each schema's message is a noun phrase ("a number from 0 to 1"), so that
// every refusal reads "<field> must be <phrase>, not <value>".
import * as v from 'valibot';
import { GroovelogError, printable, quote } from './errors.js';

export type Schema<T> = v.GenericSchema<unknown, T>;

/** Gives a checked copy of `input`, or throws `invalid_argument`. `what` opens the message. */
export function parse<T>(schema: Schema<T>, input: unknown, what: string): T {
  const result = v.safeParse(schema, input, STOP_AT_FIRST);
  if (result.success) return result.output;
  throw new GroovelogError('invalid_argument', `${what}${explain(result.issues[0])}`);
}

const STOP_AT_FIRST = { abortEarly: true };

function explain(issue: v.BaseIssue<unknown>): string {
  const keys = (issue.path ?? []).map(({ key }) => key);
  const field = keys.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  const name = field.join('').replace(/^\./, '');
  if (issue.path?.at(-1)?.origin === 'key') {
    return issue.expected === 'never' ? `: unknown field ${quote(name)}` : `: ${name} is missing`;
  }
  const subject = name === '' ? '' : `: ${printable(name)}`;
  if (issue.type === 'raw_check') return `${subject}: ${issue.message}`;
  return `${subject} must be ${issue.message}, not ${describe(issue.input)}`;
}

/** A value as a message shows it. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value !== 'object' || value === null) return printable(String(value));
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  const length =
    ArrayBuffer.isView(value) && 'length' in value ? ` of ${Number(value.length)}` : '';
  return kind === 'Object' ? 'an object' : `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}${length}`;
}

export function satisfying<T>(phrase: string, test: (value: unknown) => boolean): Schema<T> {
  return v.custom<T>(test, phrase);
}

export function number(min: number, max: number): Schema<number> {
  const test = (value: unknown) => typeof value === 'number' && value >= min && value <= max;
  return satisfying(`a number from ${min} to ${max}`, test);
}

export function integer(min: number, max = Number.MAX_SAFE_INTEGER): Schema<number> {
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  return satisfying(
    `an integer ${range}`,
    (value) => Number.isInteger(value) && (value as number) >= min && (value as number) <= max,
  );
}

/** Half a surrogate pair is refused, because UTF-8 cannot store it. */
export function text(min: number, max: number): Schema<string> {
  return satisfying(
    `text of ${min === 0 ? 'up' : min} to ${max} whole characters`,
    (value) =>
      typeof value === 'string' &&
      value.length >= min &&
      value.length <= max &&
      value.isWellFormed(),
  );
}

export function matching(phrase: string, pattern: RegExp): Schema<string> {
  return satisfying(phrase, (value) => typeof value === 'string' && pattern.test(value));
}

export function oneOf<const T extends string | number>(...choices: T[]): Schema<T> {
  return v.picklist(choices, `one of ${choices.join(', ')}`);
}

/** The length is checked first, so that an absurd list is refused without being read. */
export function list<T>(item: Schema<T>, min: number, max: number): Schema<T[]> {
  const fits = (value: unknown) =>
    Array.isArray(value) && value.length >= min && value.length <= max;
  return v.pipe(satisfying<unknown[]>(`a list of ${min} to ${max} items`, fits), v.array(item));
}

/** An object with these fields and no others. */
export function fields<const T extends v.ObjectEntries>(entries: T) {
  return v.strictObject(entries, 'an object');
}

export const FINITE = satisfying<number>('a finite number', Number.isFinite);

export const flag: Schema<boolean> = v.boolean('true or false');

export const filePath: Schema<string> = satisfying(
  'a path',
  (value) => typeof value === 'string' && value !== '' && !value.includes('\0'),
);

export function callback<T>(): Schema<T> {
  return satisfying('a function', (value) => typeof value === 'function');
}
