// Reads ABC 2.1: one tune, or a whole book.
import type { Score } from '../../model.js';
import { type Source, SourceError } from '../../source.js';
import { assemble } from './assemble.js';
import { type Book, splitBook, type TuneText } from './book.js';
import { Budget, MAX_BOOK_SYMBOLS, MAX_SYMBOLS, pastLimit } from './limits.js';
import { readWritten } from './lines.js';

/** Numbers of tunes that a message lists. */
const MAX_LISTED = 20;
/** What a tune costs a book, in symbols: however little it holds, and where it runs into a limit. */
const [TUNE_COST, RUNAWAY_COST] = [50, MAX_SYMBOLS / 4];

/** The tune whose X: field has this number, or else the first. */
export function readAbc(source: Source, tune?: number): Score {
  const book = splitBook(source);
  const { tunes } = book;
  const text = tune === undefined ? tunes[0] : tunes.find(({ number }) => number === tune);
  if (!text) {
    const cause = `it has no tune ${tune}; its X: numbers are ${numbersOf(tunes)}`;
    throw source.problems.error(cause, undefined, 'not_found');
  }
  if (tune === undefined && tunes.length > 1)
    source.warn(
      `it has ${tunes.length} tunes, and only the first was read; its X: numbers are ${numbersOf(tunes)}`,
    );
  return readTune(source, book, text, new Budget(source, 'written'), new Budget(source, 'played'));
}

/** Told of each tune of a book, with its X: number. */
export type OnTune = (tune: number | undefined, outcome: Score | SourceError) => void;

/** Every tune that can be read. Each of the others goes to `onTune` or is a warning, unless there are only those. */
export function readAbcBook(source: Source, onTune?: OnTune): Score[] {
  const book = splitBook(source);
  const scores: Score[] = [];
  let firstError: SourceError | undefined;
  let spent = 0;
  for (const text of book.tunes) {
    if (spent > MAX_BOOK_SYMBOLS)
      throw pastLimit(
        source,
        MAX_BOOK_SYMBOLS,
        'notes, rests, bars and marks in the book',
        text.offset,
      );
    const [written, played] = [new Budget(source, 'written'), new Budget(source, 'played')];
    try {
      scores.push(readTune(source, book, text, written, played));
      onTune?.(text.number, scores.at(-1)!);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      firstError ??= error;
      if (error.code === 'out_of_range') spent += RUNAWAY_COST;
      if (onTune) onTune(text.number, error);
      else warnOfTune(source, text, error);
    }
    spent += TUNE_COST + written.spent + played.spent;
  }
  if (scores.length === 0) throw firstError!;
  return scores;
}

function readTune(
  source: Source,
  book: Book,
  text: TuneText,
  written: Budget,
  played: Budget,
): Score {
  return assemble(readWritten(source, book, text, written), played, text.offset);
}

function warnOfTune(
  source: Source,
  { number }: TuneText,
  { line, column, message }: SourceError,
): void {
  const cause = message
    .slice(`line ${line}, column ${column} of ${source.name}: `.length)
    .split('\n')[0];
  const tune = number === undefined ? 'a tune' : `tune ${number}`;
  source.warn(`${tune} was left out for a fault at line ${line}, column ${column}: ${cause}`);
}

/** Such as `1 to 4, 7`. */
function numbersOf(tunes: readonly TuneText[]): string {
  const runs: [number, number][] = [];
  for (const { number } of tunes) {
    if (number === undefined) continue;
    const run = runs.at(-1);
    if (run?.[1] === number - 1) run[1] = number;
    else runs.push([number, number]);
  }
  const listed = runs
    .slice(0, MAX_LISTED)
    .map(([from, to]) => (from === to ? from : `${from}${to > from + 1 ? ' to' : ','} ${to}`));
  return listed.join(', ') + (runs.length > MAX_LISTED ? ' and more' : '') || 'all missing';
}
