// Cuts Scheme text into tokens. It loads no interpreter, so the REPL can use it on every line.
import { matchAt } from '../match-at.js';

export interface Token {
  /** `unfinished` is a string, a `|symbol|` or a block comment that the text ends in. */
  kind: 'open' | 'close' | 'prefix' | 'quoted' | 'atom' | 'unfinished';
  text: string;
  at: number;
}

const BLANK = /\s+|;[^\r\n]*|#![/ ][^\r\n]*/y;
const PATTERNS = [
  ['open', /[([]|#\(|#u8\(/iy],
  ['close', /[)\]]/y],
  ['prefix', /,@|['`,]|#;|#\d+=/y],
  ['atom', /(?:#\\[^]|[^\s()[\]";'`,|])[^\s()[\]";'`,|]*/y],
] as const;

function endOfQuoted(text: string, start: number): number | undefined {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === text[start]) return at + 1;
    if (text[at] === '\\') at++;
  }
  return undefined;
}

function endOfComment(text: string, start: number): number | undefined {
  const mark = /#\||\|#/g;
  mark.lastIndex = start;
  for (let depth = 0, found; (found = mark.exec(text));) {
    depth += found[0] === '#|' ? 1 : -1;
    if (depth === 0) return mark.lastIndex;
  }
  return undefined;
}

export function* tokensOf(text: string, at = 0): Generator<Token> {
  while (at < text.length) {
    const blank = matchAt(BLANK, text, at);
    const isComment = text.startsWith('#|', at);
    if (blank) at += blank.length;
    else if (isComment || text[at] === '"' || text[at] === '|') {
      const end = isComment ? endOfComment(text, at) : endOfQuoted(text, at);
      if (end === undefined) yield { kind: 'unfinished', text: text[at]!, at };
      else if (!isComment) yield { kind: 'quoted', text: text.slice(at, end), at };
      at = end ?? text.length;
    } else {
      const [kind, pattern] = PATTERNS.find(([, each]) => matchAt(each, text, at))!;
      const token = { kind, text: matchAt(pattern, text, at)!, at };
      yield token;
      at += token.text.length;
    }
  }
}

/** A stray closing bracket counts as complete, since no further line can mend it. */
export function isComplete(code: string): boolean {
  let depth = 0;
  let last: Token['kind'] | undefined;
  for (const { kind } of tokensOf(code)) {
    if (kind === 'open') depth++;
    if (kind === 'close' && --depth < 0) return true;
    last = kind;
  }
  return depth === 0 && last !== 'prefix' && last !== 'unfinished';
}
