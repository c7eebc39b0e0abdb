// Divides a file into its header and its tunes.
import type { Source } from '../../source.js';
import type { Passage } from './written.js';

/** The lines of one tune. */
export interface TuneText {
  /** Its X: field, where that is a number. */
  number: number | undefined;
  offset: number;
  lines: Passage[];
  /** The place of what looks like more of its music, after the empty line that ends it. */
  strayMusic?: number;
}

export interface Book {
  /** The fields and directives that hold for every tune. */
  header: Passage[];
  tunes: TuneText[];
  /** Whether the file says that it follows version 2.1 or a later one. */
  isStrict: boolean;
}

const FILE_FIELD = /^\s*(?:[A-DF-IL-ORSUZmr+]:|%%)/;
const NUMBER_FIELD = /^\s*X:\s*(\d*)/;
const KEY_FIELD = /^\s*K:/;
const BARS = /^[^%|]*\|/;

export function splitBook(source: Source): Book {
  const isNumbered = /^[ \t]*X:/m.test(source.text);
  const book: Book = {
    header: [],
    tunes: [],
    isStrict: /^%abc-(?:2\.[1-9]|[3-9])/.test(source.text),
  };
  for (const lines of blocksOf(source)) {
    const { text, offset } = lines[0]!;
    const digits = NUMBER_FIELD.exec(text)?.[1];
    const last = book.tunes.at(-1);
    if (digits !== undefined) {
      book.tunes.push({ number: digits ? Number(digits) : undefined, offset, lines });
    } else if (!isNumbered && lines.some((line) => KEY_FIELD.test(line.text))) {
      book.tunes.push({ number: book.tunes.length + 1, offset, lines });
    } else if (last) {
      const stray = lines.find((line) => BARS.test(line.text));
      if (stray) last.strayMusic ??= stray.offset;
    } else {
      for (const line of lines) if (FILE_FIELD.test(line.text)) book.header.push(line);
    }
  }
  if (book.tunes.length === 0) {
    const cause = 'there is no tune: one starts with an X: field, and its music follows a K: field';
    throw source.error(cause, Math.max(0, source.text.search(/\S/)));
  }
  return book;
}

/** Runs of lines that end at an empty line or before an X: field, without comments and typeset text. */
function* blocksOf(source: Source): Generator<Passage[]> {
  let block: Passage[] = [];
  let typesetFrom: number | undefined;
  for (const line of linesOf(source.text)) {
    const text = line.text.trimStart();
    if (typesetFrom !== undefined) {
      if (text.startsWith('%%end')) typesetFrom = undefined;
      continue;
    }
    if (block.length > 0 && (text === '' || text.startsWith('X:'))) {
      yield block;
      block = [];
    }
    if (text.startsWith('%%begin')) typesetFrom = line.offset;
    else if (text !== '' && (text[0] !== '%' || text[1] === '%')) block.push(line);
  }
  if (typesetFrom !== undefined)
    source.warn('a %%begin has no %%end, so all that follows it was left out', typesetFrom);
  if (block.length > 0) yield block;
}

function* linesOf(text: string): Generator<Passage> {
  for (let offset = 0; offset < text.length;) {
    const newline = text.indexOf('\n', offset);
    const end = newline < 0 ? text.length : newline;
    yield { text: text.slice(offset, end), offset };
    offset = end + 1;
  }
}
