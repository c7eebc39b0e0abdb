// Reads R7RS's data. LIPS's parser gives no places for its errors, and runs code for its own extensions.
import { type ErrorCode, quote } from '../../../errors.js';
import { MAX_NESTING } from './limits.js';
import { lips, lipsGlobals } from './lips.js';
import { type Token, tokensOf } from './tokens.js';
import { exact, float, isNumber, isPair, isVector, listOf, nil, symbol } from './values.js';

const mapOf = (entries: Record<string, string>) => new Map(Object.entries(entries));
export const CHARACTER_NAMES = mapOf({
  alarm: '\x07',
  backspace: '\b',
  delete: '\x7f',
  escape: '\x1b',
  newline: '\n',
  null: '\0',
  return: '\r',
  space: ' ',
  tab: '\t',
});
export const ESCAPES = mapOf({ a: '\x07', b: '\b', t: '\t', n: '\n', r: '\r' });
for (const mark of '"|\\') ESCAPES.set(mark, mark);
const QUOTES = mapOf({ "'": 'quote', '`': 'quasiquote', ',': 'unquote', ',@': 'unquote-splicing' });
const UNFINISHED = mapOf({ '"': 'string', '|': 'symbol', '#': 'comment' });

const REAL = String.raw`(?:\d+/0*[1-9]\d*|(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)`;
const SIGNED = String.raw`(?:[+-]?${REAL}|[+-](?:inf|nan)\.0)`;
const DECIMAL = new RegExp(`^(?:#[eid]){0,2}(?:${SIGNED}|${SIGNED}?[+-]${REAL}?i)$`, 'i');
const IN_RADIX = /^(?:#[ei])?#[box](?:#[ei])?[+-]?[\da-f]+(?:\/[\da-f]+)?$/i;
const stringToNumber = lipsGlobals.get('string->number') as (text: unknown) => unknown;

export function parseNumber(text: string): unknown {
  if (/^[+-]?\d+$/.test(text)) return exact(BigInt(text));
  if (/^[+-]inf\.0$/i.test(text)) return float(text[0] === '-' ? -Infinity : Infinity);
  if (/^[+-]nan\.0$/i.test(text)) return float(NaN);
  if (!DECIMAL.test(text) && !IN_RADIX.test(text)) return undefined;
  const number = lips.box(stringToNumber(lips.box(text.toLowerCase())));
  return isNumber(number) ? number : undefined;
}

function fromHex(digits: string): string | undefined {
  const code = /^[\da-f]+$/i.test(digits) ? parseInt(digits, 16) : Infinity;
  return code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}

export type Refuse = (cause: string, at: number, code?: ErrorCode) => Error;

export class Reader {
  /** Just after the last token that was read. */
  position: number;
  readonly #tokens: Iterator<Token, undefined>;
  readonly #refuse: Refuse;
  readonly #labels = new Map<string, unknown>();
  #isFolding = false;

  constructor(text: string, refuse: Refuse, position = 0) {
    this.#tokens = tokensOf(text, position);
    this.#refuse = refuse;
    this.position = position;
  }

  /** The next datum and where it starts, or undefined at the end. */
  read(): { datum: unknown; at: number } | undefined {
    this.#labels.clear();
    const token = this.#next(0);
    return token && { datum: this.#datum(token, 0), at: token.at };
  }

  /** It passes over `#;` comments and directives. */
  #next(depth: number): Token | undefined {
    for (let token; (token = this.#tokens.next().value);) {
      this.position = token.at + token.text.length;
      if (token.text === '#;') this.#after(token, depth);
      else if (/^#!(no-)?fold-case$/.test(token.text)) this.#isFolding = token.text[2] === 'f';
      else return token;
    }
    return undefined;
  }

  #deeper({ at }: Token, depth: number): number {
    if (depth < MAX_NESTING) return depth + 1;
    throw this.#refuse(`the nesting is over the limit of ${MAX_NESTING}`, at, 'out_of_range');
  }

  #after(prefix: Token, depth: number): unknown {
    const token = this.#next(this.#deeper(prefix, depth));
    if (token && token.kind !== 'close') return this.#datum(token, depth + 1);
    throw this.#refuse(`nothing follows ${quote(prefix.text)}`, prefix.at);
  }

  #datum(token: Token, depth: number): unknown {
    const { kind, text, at } = token;
    if (kind === 'open') return this.#sequence(token, this.#deeper(token, depth));
    if (kind === 'close') throw this.#refuse(`${quote(text)} closes nothing`, at);
    if (kind === 'unfinished') throw this.#refuse(`this ${UNFINISHED.get(text)} has no end`, at);
    if (kind === 'quoted') return this.#quoted(token);
    if (kind === 'atom') return this.#atom(token);
    const name = QUOTES.get(text);
    return name ? listOf([symbol(name), this.#after(token, depth)]) : this.#labelled(token, depth);
  }

  #sequence(open: Token, depth: number): unknown {
    const items: unknown[] = [];
    const close = open.text === '[' ? ']' : ')';
    let tail: unknown;
    for (let token; (token = this.#next(depth))?.text !== close;) {
      if (!token) throw this.#refuse(`${quote(open.text)} is never closed`, open.at);
      if (token.kind === 'close' || tail !== undefined)
        throw this.#refuse(`expected ${quote(close)}`, token.at);
      const isDot = token.text === '.' && items.length > 0 && open.text.length === 1;
      if (isDot) tail = this.#after(token, depth);
      else items.push(this.#datum(token, depth));
    }
    if (open.text.length === 1) return listOf(items, tail ?? nil);
    if (open.text === '#(') return items;
    const bytes = items.map((item) => (isNumber(item) ? Number(item.toString()) : NaN));
    if (bytes.every((byte) => byte === (byte & 255))) return Uint8Array.from(bytes);
    throw this.#refuse('a bytevector holds whole numbers from 0 to 255', open.at);
  }

  /** `#0=`. The datum may refer to itself, so a shell stands for it until it is read. */
  #labelled(label: Token, depth: number): unknown {
    const name = label.text.slice(0, -1);
    const first = this.#next(this.#deeper(label, depth));
    if (!first) throw this.#refuse(`nothing follows ${quote(label.text)}`, label.at);
    const shell = first.text === '#(' ? [] : listOf([nil]);
    this.#labels.set(name, shell);
    const datum = this.#datum(first, depth + 1);
    const isShelled = isPair(datum) || (isVector(datum) && isVector(shell));
    this.#labels.set(name, isShelled ? Object.assign(shell as object, datum) : datum);
    return this.#labels.get(name);
  }

  #quoted({ text, at }: Token): unknown {
    const escape = /\\(?:x([\da-f]+);|[ \t]*(\n)[ \t]*|([^]))/gi;
    const inner = text
      .slice(1, -1)
      .replace(escape, (all, digits: string, newline: string, letter: string, offset: number) => {
        const meaning = newline ? '' : digits ? fromHex(digits) : ESCAPES.get(letter);
        if (meaning !== undefined) return meaning;
        throw this.#refuse(`${all} is not an escape`, at + 1 + offset);
      });
    return text[0] === '"' ? lips.box(inner) : symbol(inner);
  }

  #atom({ text, at }: Token): unknown {
    const folded = this.#isFolding ? text.toLowerCase() : text;
    const number = parseNumber(text);
    if (number !== undefined) return number;
    if (text[0] !== '#' && text !== '.') return symbol(folded);
    if (/^#(t|true|f|false)$/i.test(text)) return /t/i.test(text);
    if (text.endsWith('#') && this.#labels.has(text.slice(0, -1)))
      return this.#labels.get(text.slice(0, -1));
    if (/^#\\[^]$/u.test(text)) return new lips.LCharacter(text.slice(2));
    const named = text.startsWith('#\\x')
      ? fromHex(text.slice(3))
      : CHARACTER_NAMES.get(folded.slice(2));
    if (text[1] === '\\' && named) return new lips.LCharacter(named);
    throw this.#refuse(`cannot read ${quote(text)}`, at);
  }
}

export function readAll(text: string, refuse: Refuse): { datum: unknown; at: number }[] {
  const reader = new Reader(text, refuse);
  const forms = [];
  for (let form; (form = reader.read());) forms.push(form);
  return forms;
}
