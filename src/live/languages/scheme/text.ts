// The procedures on characters, and those that compare or change the case of strings.
import { characterOf, expected, textOf, whole } from './arguments.js';
import { lips } from './lips.js';
import { isCharacter, isString, type Natives, nativesOf } from './values.js';

const upper = (text: string) => text.toUpperCase();
const lower = (text: string) => text.toLowerCase();
const fold = (text: string) => lower(upper(text)).replaceAll('ς', 'σ');
const DIGIT = /\p{Nd}/u;

/** A character whose other case is longer, as that of ß is, stays as it is. */
function recased(value: unknown, change: typeof upper): unknown {
  const changed = change(characterOf(value));
  return /^[^]$/u.test(changed) ? new lips.LCharacter(changed) : value;
}

/** Unicode keeps each script's digits in a run of ten, from zero. */
function digitValue([value]: unknown[]): unknown {
  const code = characterOf(value).codePointAt(0)!;
  let start = code + 1;
  while (start > 0 && DIGIT.test(String.fromCodePoint(start - 1))) start--;
  return start <= code && (code - start) % 10;
}

const ORDERS = { '=': [0], '<': [-1], '>': [1], '<=': [-1, 0], '>=': [0, 1] };
const KEYS = {
  char: characterOf,
  string: textOf,
  'char-ci': (value: unknown) => characterOf(recased(value, fold)),
  'string-ci': (value: unknown) => fold(textOf(value)),
};

const comparisons: Natives = {};
for (const [kind, keyOf] of Object.entries(KEYS))
  for (const [sign, orders] of Object.entries(ORDERS)) {
    const compare = (values: unknown[]) => {
      // UTF-8 sorts by code point, which UTF-16 does not.
      const keys = values.map((value) => Buffer.from(keyOf(value)));
      return keys.slice(1).every((key, at) => orders.includes(Buffer.compare(keys[at]!, key)));
    };
    comparisons[`${kind}${sign}?`] = [2, Infinity, compare];
  }

const matching = (pattern: RegExp): Natives[string] => [
  1,
  1,
  ([c]) => pattern.test(characterOf(c)),
];

function fromCode([value]: unknown[]): unknown {
  const code = whole(value, 'a code point', 0, 0x10ffff);
  if (code >> 11 === 0x1b) expected('a code point that is no surrogate', value);
  return new lips.LCharacter(String.fromCodePoint(code));
}

export const TEXT = nativesOf({
  ...comparisons,
  'char?': [1, 1, ([value]) => isCharacter(value)],
  'string?': [1, 1, ([value]) => isString(value)],
  'char->integer': [1, 1, ([value]) => characterOf(value).codePointAt(0)],
  'integer->char': [1, 1, fromCode],
  'char-alphabetic?': matching(/\p{Alphabetic}/u),
  'char-numeric?': matching(DIGIT),
  'char-whitespace?': matching(/\p{White_Space}/u),
  'char-upper-case?': matching(/\p{Uppercase}/u),
  'char-lower-case?': matching(/\p{Lowercase}/u),
  'digit-value': [1, 1, digitValue],
  'char-upcase': [1, 1, ([value]) => recased(value, upper)],
  'char-downcase': [1, 1, ([value]) => recased(value, lower)],
  'char-foldcase': [1, 1, ([value]) => recased(value, fold)],
  'string-upcase': [1, 1, ([value]) => upper(textOf(value))],
  'string-downcase': [1, 1, ([value]) => lower(textOf(value))],
  'string-foldcase': [1, 1, ([value]) => fold(textOf(value))],
});
