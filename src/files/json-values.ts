import { GroovelogError, printable, reasonOf } from '../errors.js';
import { nameOfFile, readLines, type TextOptions } from './text.js';

const LINE_END = /\r\n|\r|\n/;

/** An error names the line, where the engine tells the position. */
export function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = LINE_END.test(text) ? /position (\d+)/.exec(reasonOf(error))?.[1] : undefined;
    const line = position && `line ${text.slice(0, Number(position)).split(LINE_END).length} of `;
    throw new GroovelogError(
      'invalid_argument',
      `${line ?? ''}${name} is not valid JSON: ${printable(reasonOf(error))}`,
    );
  }
}

/** Reads one JSON value, a JSON list, or JSON Lines. */
export function parseJsonValues(text: string, name: string): unknown[] {
  const lines = text.split(LINE_END);
  const first = lines.find((line) => line.trim() !== '');
  if (first === undefined) throw new GroovelogError('invalid_argument', `${name} is empty`);
  if (!isJson(first)) return [parseJson(text, name)].flat();
  return lines.flatMap((line, index) =>
    line.trim() === '' ? [] : parseJson(line, `line ${index + 1} of ${name}`),
  );
}

/** Streams JSON Lines. `place` is what messages should call each value. */
export async function* readJsonLines(
  path: string,
  options: TextOptions,
): AsyncGenerator<{ value: unknown; place: string }> {
  const name = nameOfFile(path);
  let number = 0;
  for await (const line of readLines(path, options)) {
    const place = `line ${++number} of ${name}`;
    if (line.trim() !== '') yield { value: parseJson(line, place), place };
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
