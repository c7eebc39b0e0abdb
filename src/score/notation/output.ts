// A writer's text, and its limits. docs/limits.md lists them.
import { MAX_BYTES } from '../limits.js';
import type { Problems } from '../problems.js';

/** Nearly six days at 120 a minute. */
export const MAX_QUARTERS = 1_000_000;
export const MAX_BARS = 250_000;
/** Bars times voices, since a voice fills even the bars in which it rests. */
export const MAX_VOICE_BARS = 1_000_000;
/** Times that a note is held over a bar line, each of which is a note to write. */
export const MAX_TIES = 1_000_000;
/** Of one staff. */
export const MAX_VOICES = 1024;

/** Lines that are joined at a time, so that millions of small strings are not kept. */
const BATCH = 4096;

/** Collects lines, up to the size that a reader would take. */
export class Output {
  readonly #problems: Problems;
  readonly #batches: string[] = [];
  #lines: string[] = [];
  #size = 0;

  constructor(problems: Problems) {
    this.#problems = problems;
  }

  line(text = ''): void {
    this.#size += text.length + 1;
    this.#problems.limit(this.#size, MAX_BYTES, 'characters when it is written');
    if (this.#lines.length === BATCH) {
      this.#batches.push(this.#lines.join('\n'));
      this.#lines = [];
    }
    this.#lines.push(text);
  }

  get text(): string {
    return `${[...this.#batches, ...this.#lines].join('\n')}\n`;
  }
}

/** A user's text with nothing that would end a line or spoil a file. */
export const oneLine = (text: string): string =>
  text
    .toWellFormed()
    .replace(/[\p{Cc}\u2028\u2029\uFEFF\uFFFE\uFFFF]+/gu, ' ')
    .trim();
