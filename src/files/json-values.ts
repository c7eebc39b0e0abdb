import { GroovelogError, printable, reasonOf } from '../errors.js';

/** Reads one JSON value, a JSON list, or JSON Lines. An error names the line. */
export function parseJsonValues(text: string, name: string): unknown[] {
  const refuse = (where: string, error: unknown) =>
    new GroovelogError(
      'invalid_argument',
      `${where} is not valid JSON: ${printable(reasonOf(error))}`,
    );
  const lines = text.split(/\r\n|\r|\n/);
  const first = lines.find((line) => line.trim() !== '');
  if (first === undefined) throw new GroovelogError('invalid_argument', `${name} is empty`);

  if (isJson(first)) {
    return lines.flatMap((line, index): unknown => {
      try {
        return line.trim() === '' ? [] : JSON.parse(line);
      } catch (error) {
        throw refuse(`line ${index + 1} of ${name}`, error);
      }
    });
  }
  try {
    return [JSON.parse(text) as unknown].flat();
  } catch (error) {
    const position = /position (\d+)/.exec(reasonOf(error))?.[1];
    const line = text.slice(0, Number(position)).split(/\r\n|\r|\n/).length;
    throw refuse(position === undefined ? name : `line ${line} of ${name}`, error);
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
