// What the text formats share.
import { quote } from '../../errors.js';
import type { Problems } from '../problems.js';
import { MAX_LINES } from './chart.js';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Makes every line end in LF. */
export function withLineFeeds(text: string, problems: Problems): string {
  const ends = /\r\n?|\n/g;
  for (let count = 1; ends.test(text); count++) problems.limit(count, MAX_LINES, 'lines');
  return text.replace(/\r\n?/g, '\n');
}

/** The parts of a text between separators, one at a time, so that a limit is met before memory is. */
export function* partsOf(text: string, separator: string): Generator<string> {
  for (let at = 0; at <= text.length;) {
    const found = text.indexOf(separator, at);
    const end = found < 0 ? text.length : found;
    yield text.slice(at, end);
    at = end + 1;
  }
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Undefined for anything but a finite decimal number, which `Number` alone would not refuse. */
export function decimal(text = ''): number | undefined {
  const trimmed = text.trim();
  const value = DECIMAL.test(trimmed) ? Number(trimmed) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

export function requireDecimal(
  text: string | undefined,
  what: string,
  line: number | undefined,
  problems: Problems,
): number {
  const value = decimal(text);
  if (value !== undefined) return value;
  const found = text?.trim();
  throw problems.error(
    found ? `${what} must be a number, not ${quote(found)}` : `${what} is missing`,
    line,
  );
}

/** Splits `key: value` at the first separator. Both are trimmed, and the key is in lower case. */
export function keyAndValue(line: string, separator: string): [string, string] {
  const at = line.indexOf(separator);
  return at < 0 ? ['', ''] : [line.slice(0, at).trim().toLowerCase(), line.slice(at + 1).trim()];
}
