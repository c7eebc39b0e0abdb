import type { Score } from '../../model.js';
import type { Source } from '../../source.js';
import { documentOf, scoreOfDocument } from './document.js';

export function readJson(source: Source): Score {
  let document: unknown;
  try {
    document = JSON.parse(source.text);
  } catch {
    const at = faultIn(source.text);
    throw source.error(
      at < source.text.length ? 'this is not valid JSON' : 'the JSON is cut short',
      at,
    );
  }
  return scoreOfDocument(document, source);
}

/** The engine gives no position for some faults. Those lie at the end of the longest start that could still go on. */
function faultIn(text: string): number {
  const faultOf = (length: number) => {
    try {
      JSON.parse(text.slice(0, length));
      return length;
    } catch (error) {
      const { message } = error as Error;
      return message.startsWith('Unexpected end')
        ? length
        : Number(/^[^"]* at position (\d+)/.exec(message)?.[1] ?? -1);
    }
  };
  const stated = faultOf(text.length);
  if (stated >= 0) return stated;
  let [good, bad] = [0, text.length];
  while (bad - good > 1) {
    const middle = (good + bad) >>> 1;
    if (faultOf(middle) < 0) bad = middle;
    else good = middle;
  }
  return good;
}

/** Each event has a line of its own, so two versions compare well as text. */
export function writeJson(score: Score): string {
  return `${spread(documentOf(score), '')}\n`;
}

function spread(value: unknown, indent: string): string {
  if (typeof value !== 'object' || value === null || 'time' in value) return JSON.stringify(value);
  const [inner, isList] = [`${indent}  `, Array.isArray(value)];
  const lines = Object.entries(value).flatMap(([key, each]) =>
    each === undefined ? [] : `${inner}${isList ? '' : `"${key}": `}${spread(each, inner)}`,
  );
  const body = lines.length > 0 ? `\n${lines.join(',\n')}\n${indent}` : '';
  return isList ? `[${body}]` : `{${body}}`;
}
