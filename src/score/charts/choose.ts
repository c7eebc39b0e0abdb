import { quote } from '../../errors.js';
import type { Problems } from '../problems.js';
import type { ChartChoice } from './chart.js';

const MAX_LISTED = 40;

const wordsOf = (text: string) => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** Numbers the second and later charts of one name, so that each can be asked for. */
export function namedApart(choices: readonly ChartChoice[]): ChartChoice[] {
  const counts = new Map<string, number>();
  return choices.map((choice) => {
    const key = choice.name.toLowerCase();
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return count === 1 ? choice : { ...choice, name: `${choice.name} (${count})` };
  });
}

/** The chart of that name, or else the first whose name, or then aliases, have each of its words. */
export function choose(
  choices: readonly ChartChoice[],
  wanted: string | undefined,
  problems: Problems,
): ChartChoice {
  if (choices.length === 0) throw problems.error('it has no notes');
  if (wanted === undefined) return choices[0]!;
  const words = wordsOf(wanted);
  const hasWords = (text: string) => {
    const own = new Set(wordsOf(text));
    return words.length > 0 && words.every((word) => own.has(word));
  };
  const choice =
    choices.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ??
    choices.find(({ name }) => hasWords(name)) ??
    choices.find(({ name, aliases = '' }) => hasWords(`${name} ${aliases}`));
  if (choice) return choice;
  const names = choices.slice(0, MAX_LISTED).map(({ name }) => quote(name));
  if (choices.length > MAX_LISTED) names.push(`and ${choices.length - MAX_LISTED} more`);
  const cause = `it has no difficulty ${quote(wanted)}, only ${names.join(', ')}`;
  throw problems.error(cause, undefined, 'not_found');
}
