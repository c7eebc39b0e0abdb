// The syntax of StepMania's files: `#NAME:field:field;`, with `//` comments.
import type { Problems } from '../problems.js';
import { countLineEnds } from './text.js';

/** Of `#`, `:`, `;`, escapes and comments. Editors write a comment for each measure. */
const MAX_MARKS = 500_000;

/** It keeps its line ends, so that a place in it can be given as a line. */
export interface Field {
  text: string;
  line: number;
}

export interface Tag {
  /** In upper case. */
  name: string;
  line: number;
  fields: Field[];
}

/**
 * Reads every tag of a text whose lines end in LF. As in the game, a `#` that starts a line ends a
 * tag that lacks its `;`. A backslash escapes only punctuation, so that Windows paths survive.
 */
export function readTags(text: string, problems: Problems): Tag[] {
  const tags: Field[][] = [];
  let open: Field[] | undefined;
  let [at, line, count] = [0, 1, 0];
  const take = (part: string) => {
    line += countLineEnds(part);
    if (open) open.at(-1)!.text += part;
  };
  for (const { 0: mark, index } of text.matchAll(/\/\/[^\n]*|\\[\\/:;#]|[#:;]/g)) {
    problems.limit(++count, MAX_MARKS, 'separators and comments');
    take(text.slice(at, index));
    at = index + mark.length;
    if (mark === '#' && (!open || startsLine(text, index))) {
      tags.push((open = [{ text: '', line }]));
    } else if (mark === ';') {
      open = undefined;
    } else if (mark === ':') {
      open?.push({ text: '', line });
    } else if (!mark.startsWith('//')) {
      take(mark.at(-1)!);
    }
  }
  take(text.slice(at));
  if (open) problems.warn('the last tag has no ";", so the file may be cut short', open[0]!.line);
  return tags.map(([name, ...fields]) => {
    return { name: name!.text.trim().toUpperCase(), line: name!.line, fields };
  });
}

/** The fields from `first` on as one, since titles often hold a colon that was not escaped. */
export function valueOf({ fields, line }: Tag, first = 0): Field {
  const rest = fields.slice(first);
  return { text: rest.map(({ text }) => text).join(':'), line: rest[0]?.line ?? line };
}

function startsLine(text: string, index: number): boolean {
  let at = index - 1;
  while (text[at] === ' ' || text[at] === '\t') at--;
  return text[at] === '\n';
}
