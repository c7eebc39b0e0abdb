// Sorts the lines of a tune into fields, directives and music.
import type { Source } from '../../source.js';
import type { Book, TuneText } from './book.js';
import { readDirective } from './directives.js';
import { readField } from './fields.js';
import type { Budget } from './limits.js';
import { readMusic } from './music.js';
import { withoutComment } from './text.js';
import { Tune } from './tune.js';
import type { Passage } from './written.js';

/** A line such as `A:|` or `d::` is a note and a repeat sign. */
const FIELD = /^\s*(?![A-Ga-gxzXZ]:[|:])([A-Za-z+]):/;

export function readWritten(source: Source, book: Book, text: TuneText, budget: Budget): Tune {
  const tune = new Tune(source, budget, book.isStrict);
  // Each tune reads the file's header anew.
  for (const line of book.header) budget.spend(1 + (line.text.length >> 4), line.offset);
  readLines(tune, book.header);
  tune.section = 'header';
  tune.current = undefined;
  if (!text.lines.some((line) => FIELD.exec(line.text)?.[1] === 'K'))
    throw source.error('the tune has no K: field, which must come before its music', text.offset);
  readLines(tune, text.lines);
  for (const marker of tune.markers) tune.voice.staff.add(marker, text.offset);
  for (const { staff } of tune.voices.values()) staff.finish();
  if (text.strayMusic !== undefined)
    source.warn('an empty line ends a tune, so the music after one was left out', text.strayMusic);
  return tune;
}

function readLines(tune: Tune, lines: readonly Passage[]): void {
  let lastName: string | undefined;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    const field = fieldOf(line);
    if (field) {
      const pieces = [field.value.text];
      for (let next; (next = lines[index + 1] && fieldOf(lines[index + 1]!)); index++) {
        const isJoined = next.name === field.name && endsInBackslash(pieces.at(-1)!);
        if (next.name !== '+' && !isJoined) break;
        pieces.push(next.value.text);
      }
      const text = pieces
        .map((each) => (endsInBackslash(each) ? each.slice(0, -1) : each))
        .join(' ');
      readField(tune, field.name, { text, offset: field.value.offset }, false);
      lastName = field.name;
    } else if (line.text.trimStart().startsWith('%%')) {
      const text = withoutComment(line.text.trimStart().slice(2)).trim();
      readDirective(tune, { text, offset: line.offset });
    } else if (tune.section === 'body') {
      readMusic(tune, { text: withoutComment(line.text), offset: line.offset });
    } else if (lastName !== 'H') {
      // Only a history may run over several lines.
      tune.source.warn('a line before the K: field is not a field, and was left out', line.offset);
    }
  }
}

function fieldOf({ text, offset }: Passage): { name: string; value: Passage } | undefined {
  const [start, name] = FIELD.exec(text) ?? [];
  if (!start) return undefined;
  const rest = withoutComment(text.slice(start.length)).trimEnd();
  const value = rest.trimStart();
  return {
    name: name!,
    value: { text: value, offset: offset + start.length + rest.length - value.length },
  };
}

function endsInBackslash(text: string): boolean {
  let count = 0;
  while (text[text.length - 1 - count] === '\\') count++;
  return count % 2 === 1;
}
