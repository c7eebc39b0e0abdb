// A text that is being read, and what is said about places in it.
import { type ErrorCode, GroovelogError, printable } from '../errors.js';
import { lastAtOrBelow } from '../time/search.js';
import { Problems } from './problems.js';

/** Characters of a long line that are shown on each side of the fault. */
const CONTEXT = 60;

/** A fault at one place of a text. After its first line, the message shows that place with a caret. */
export class SourceError extends GroovelogError {
  /** From 1. */
  readonly line: number;
  /** From 1, in UTF-16 code units. */
  readonly column: number;

  /** A language of your own may throw one. */
  constructor(code: ErrorCode, message: string, line: number, column: number) {
    super(code, message);
    this.line = line;
    this.column = column;
  }
}

export class Source {
  /** With no byte-order mark, and with `\n` for every line ending. */
  readonly text: string;
  /** The file as messages call it. */
  readonly name: string;
  /** Its places are lines. */
  readonly problems: Problems;
  #starts: number[] | undefined;

  constructor(text: string, name: string, problems = new Problems(name, 'line')) {
    this.text = text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
    this.name = name;
    this.problems = problems;
  }

  /** Of an index into `text`. Both count from 1. */
  placeOf(offset: number): { line: number; column: number } {
    if (!this.#starts) {
      this.#starts = [0];
      for (let at = 0; (at = this.text.indexOf('\n', at) + 1) > 0;) this.#starts.push(at);
    }
    const line = lastAtOrBelow(this.#starts, offset);
    return { line: line + 1, column: offset - this.#starts[line]! + 1 };
  }

  /** Notes a fault that reading can go on from. One cause gives one warning, with its first place. */
  warn(cause: string, offset?: number): void {
    this.problems.warn(cause, offset === undefined ? undefined : this.placeOf(offset).line);
  }

  /** The error for one that it cannot. A limit's code is `out_of_range`. */
  error(cause: string, offset: number, code: ErrorCode = 'invalid_argument'): SourceError {
    const at = Math.max(0, Math.min(this.text.length, offset));
    const { line, column } = this.placeOf(at);
    const shown = (text: string) => printable(text.replaceAll('\t', ' ')).toWellFormed();
    const before = shown(this.text.slice(at - Math.min(CONTEXT, column - 1), at));
    const after = shown(this.text.slice(at, at + CONTEXT).split('\n', 1)[0]!);
    const excerpt = `  ${before}${after}\n  ${' '.repeat(before.length)}^`;
    return new SourceError(
      code,
      `line ${line}, column ${column} of ${this.name}: ${cause}\n${excerpt}`,
      line,
      column,
    );
  }
}
