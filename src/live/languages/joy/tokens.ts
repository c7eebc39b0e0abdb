// Cuts Joy's text into tokens.
import { type ErrorCode, GroovelogError, quote } from '../../../errors.js';
import { matchAt } from '../match-at.js';
import { Char, Float, type Value } from './values.js';

export interface Token {
  /** As it is written. */
  text: string;
  offset: number;
  /** Counts from 0. */
  column: number;
  isFirstOnLine: boolean;
  /** Of a literal. */
  value?: Value;
}

export class ReadError extends GroovelogError {
  constructor(
    cause: string,
    readonly offset: number,
    code: ErrorCode = 'invalid_argument',
  ) {
    super(code, cause);
  }
}

/** A fault that more lines could mend. */
export class Unfinished extends ReadError {}

const BLANK = /\s+|[\\#].*/y;
const CHARACTER = /'(?:\\u[\da-fA-F]{4}|\\.|[^\\\n])/y;
/** A mark, a part's channel, or a name or number. Only a number has a full stop inside it. */
const PLAIN = /[[\]{};.]|\d+:|(?:-?\d+\.(?=\d))?[^\s[\]{};."\\()]+/y;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' };

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let [lineStart, isFirstOnLine] = [0, true];
  for (let offset = 0; offset < text.length;) {
    const blank = matchAt(BLANK, text, offset) ?? blockComment(text, offset);
    const piece = blank ?? tokenAt(text, offset);
    if (blank === undefined) {
      const [column, value] = [offset - lineStart, literal(piece, offset)];
      tokens.push({ text: piece, offset, column, isFirstOnLine, value });
    }
    const lastBreak = piece.lastIndexOf('\n');
    if (lastBreak >= 0) lineStart = offset + lastBreak + 1;
    isFirstOnLine = blank !== undefined && (isFirstOnLine || lastBreak >= 0);
    offset += piece.length;
  }
  return tokens;
}

function blockComment(text: string, start: number): string | undefined {
  if (!text.startsWith('(*', start)) return undefined;
  const marks = /\(\*|\*\)/g;
  marks.lastIndex = start;
  for (let depth = 0, mark; (mark = marks.exec(text));) {
    depth += mark[0] === '(*' ? 1 : -1;
    if (depth === 0) return text.slice(start, marks.lastIndex);
  }
  throw new Unfinished('this comment has no closing *)', start);
}

function tokenAt(text: string, start: number): string {
  const first = text[start]!;
  if (first === '"') {
    for (let at = start + 1; at < text.length; at += text[at] === '\\' ? 2 : 1)
      if (text[at] === '"') return text.slice(start, at + 1);
    throw new Unfinished('this string has no closing quote', start);
  }
  const token = matchAt(first === "'" ? CHARACTER : PLAIN, text, start);
  if (token !== undefined) return token;
  throw new ReadError(
    first === "'" ? "a character must follow '" : `unexpected ${quote(first)}; lists are in [ ]`,
    start,
  );
}

function literal(text: string, offset: number): Value | undefined {
  if (text.startsWith('"')) return unescaped(text.slice(1, -1));
  if (text.startsWith("'")) return new Char(unescaped(text.slice(1)).charCodeAt(0));
  if (text === 'true' || text === 'false') return text === 'true';
  if (!/^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text)) return undefined;
  const [number, isFloat] = [Number(text), /[.e]/i.test(text)];
  if (isFloat ? !Number.isFinite(number) : !Number.isSafeInteger(number))
    throw new ReadError('this number is too large', offset, 'out_of_range');
  return isFloat ? new Float(number) : number + 0;
}

function unescaped(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, escape: string) =>
    escape.length > 1
      ? String.fromCharCode(parseInt(escape.slice(1), 16))
      : (ESCAPES[escape] ?? escape),
  );
}
