// Writes values as text. It keeps its own stack, since data may be nested to any depth, or circular.
import { MAX_OUTPUT } from '../../limits.js';
import type { LipsNumber } from './lips-types.js';
import { lips } from './lips.js';
import { CHARACTER_NAMES, ESCAPES, parseNumber } from './reader.js';
import { Closure, ErrorObject, Instance, Native, Port, Values } from './values.js';
import { eof, isCharacter, isNumber, isPair, isString, isVector, nameOf, nil } from './values.js';

export type Style = 'display' | 'write' | 'write-shared';

const BRIEF_LENGTH = 80;
const inverse = (map: Map<string, string>) => new Map([...map].map(([key, each]) => [each, key]));
const NAMED = inverse(CHARACTER_NAMES);
const ESCAPED = inverse(ESCAPES);
const hex = (character: string) => character.codePointAt(0)!.toString(16);

function quoted(text: string, mark: string): string {
  const inner = text.replace(/[\p{Cc}\\"|]/gu, (each) => {
    if ('"|'.includes(each) && each !== mark) return each;
    return `\\${ESCAPED.get(each) ?? `x${hex(each)};`}`;
  });
  return mark + inner + mark;
}

/** LIPS writes large floats with an exponent that they do not need. */
export function numberText(number: LipsNumber): string {
  const value = number.__value__;
  const isPlain = typeof value === 'number' && Math.abs(value) >= 1e-6 && Math.abs(value) < 1e21;
  return isPlain ? `${value}${Number.isInteger(value) ? '.0' : ''}` : number.toString();
}

function atomText(value: unknown, style: Style): string {
  const isPlain = style === 'display';
  const name = nameOf(value);
  if (name !== undefined) {
    const isOdd = /^\.?$|^#|[\s()[\]";'`,|]/.test(name) || parseNumber(name) !== undefined;
    return isOdd && !isPlain ? quoted(name, '|') : name;
  }
  if (isString(value)) return isPlain ? value.__string__ : quoted(value.__string__, '"');
  if (isCharacter(value)) {
    const each = value.__char__;
    if (isPlain) return each;
    return `#\\${NAMED.get(each) ?? (/\p{Cc}/u.test(each) ? `x${hex(each)}` : each)}`;
  }
  if (isNumber(value)) return numberText(value);
  if (typeof value === 'boolean') return value ? '#t' : '#f';
  if (value === nil) return '()';
  if (value === eof) return '#<eof>';
  if (value instanceof Uint8Array) return `#u8(${value.join(' ')})`;
  if (value instanceof Native) return `#<procedure ${value.name}>`;
  if (value instanceof Closure) return `#<procedure ${value.lambda.name ?? 'lambda'}>`;
  if (value instanceof Instance) return `#<${nameOf(value.type.car)!.replace(/^<(.*)>$/, '$1')}>`;
  if (value instanceof ErrorObject) return `#<error ${quoted(value.message, '"')}>`;
  if (value instanceof Port) return `#<${value.isInput ? 'input' : 'output'}-port>`;
  if (value instanceof Values) return '#<values>';
  if (value instanceof lips.Macro) return '#<syntax>';
  return value instanceof lips.Environment ? '#<environment>' : '#<unspecified>';
}

const partsOf = (value: unknown) =>
  isPair(value) ? [value.car, value.cdr] : isVector(value) ? value : undefined;

/** The pairs and vectors that lie inside themselves, or for `write-shared` all that occur twice. */
function needingLabels(root: unknown, style: Style): Set<unknown> {
  const found = new Set<unknown>();
  const isOpen = new Map<unknown, boolean>();
  const path = [{ value: undefined as unknown, parts: [root], next: 0 }];
  for (let top; (top = path.at(-1));) {
    if (top.next === top.parts.length) {
      isOpen.set(path.pop()!.value, false);
      continue;
    }
    const value = top.parts[top.next++];
    const parts = partsOf(value);
    if (!parts) continue;
    if (!isOpen.has(value)) {
      isOpen.set(value, true);
      path.push({ value, parts, next: 0 });
    } else if (isOpen.get(value) || style === 'write-shared') found.add(value);
  }
  return found;
}

/** It stops once the text is longer than `limit`. */
export function print(root: unknown, style: Style, limit = MAX_OUTPUT): string {
  const labelled = needingLabels(root, style);
  const labels = new Map<unknown, number>();
  // A JavaScript string is never a Scheme value, so it stands for punctuation.
  const waiting = [root];
  let text = '';
  while (waiting.length > 0 && text.length <= limit) {
    const value = waiting.pop();
    if (typeof value === 'string') text += value;
    else if (labels.has(value)) text += `#${labels.get(value)}#`;
    else if (isPair(value) || isVector(value)) {
      if (labelled.has(value)) text += `#${labels.set(value, labels.size).size - 1}=`;
      text += isPair(value) ? '(' : '#(';
      const items = isPair(value) ? [value.car] : [...value];
      let tail = isPair(value) ? value.cdr : nil;
      for (; isPair(tail) && !labelled.has(tail); tail = tail.cdr) items.push(tail.car);
      if (tail !== nil) items.push('.', tail);
      waiting.push(')');
      while (items.length > 0) waiting.push(items.pop(), items.length > 0 ? ' ' : '');
    } else text += atomText(value, style);
  }
  return text;
}

/** A value, short enough for a message. */
export function brief(value: unknown): string {
  const text = print(value, 'write', BRIEF_LENGTH);
  return text.length > BRIEF_LENGTH ? `${text.slice(0, BRIEF_LENGTH)}…` : text;
}
