// Names the tunes of an ABC book by their X: numbers, which stay when tunes are added or mended.
import { quote } from '../../../errors.js';
import { decodeText } from '../../../files/text.js';
import { splitBook } from '../../../score/formats/abc/book.js';
import { detectFormat } from '../../../score/formats/names.js';
import type { Score } from '../../../score/model.js';
import { Source } from '../../../score/source.js';
import type { Header, TuneName } from '../../datasets/cache-entry.js';

export interface Contents extends Pick<Header, 'failures' | 'warnings'> {
  scores: (TuneName & { score: Score })[];
}

/** How the reader tells of a tune that it could not read. */
const LEFT_OUT = /: (?:tune (\d+)|a tune) was left out for a fault at line (\d+),/;

/** `scores` and `warnings` are what the reader gave. JSON that was made from ABC is no book, and gives nothing. */
export function nameTunes(
  bytes: Buffer,
  file: { path: string; name: string; encoding?: string },
  scores: readonly Score[],
  warnings: readonly string[],
): Contents | undefined {
  if (detectFormat(bytes, file.path) !== 'abc') return undefined;
  const name = quote(file.name);
  const source = new Source(decodeText(bytes, name, file), name);
  const { tunes } = splitBook(source);
  const faults = warnings.filter((warning) => LEFT_OUT.test(warning));
  const contents: Contents = {
    scores: [],
    failures: [],
    warnings: warnings.filter((warning) => !LEFT_OUT.test(warning)),
  };
  const uses = new Map<number | undefined, number>();
  for (const [i, { number: tune }] of tunes.entries()) {
    const use = (uses.get(tune) ?? 0) + 1;
    uses.set(tune, use);
    const id = { suffix: `#${tune ?? ''}${use > 1 ? `.${use}` : ''}`, tune };

    const next = tunes[i + 1];
    const nextLine = next ? source.placeOf(next.offset).line : Infinity;
    const message = faults[contents.failures.length] ?? '';
    const [isFault, number, line] = LEFT_OUT.exec(message) ?? [];
    const isOwn = isFault && number === tune?.toString() && Number(line) < nextLine;
    const score = scores[contents.scores.length];
    if (score && !isOwn) contents.scores.push({ ...id, score });
    else {
      const why = message || `${name}: its tune ${id.suffix} cannot be read`;
      contents.failures.push({ ...id, code: 'invalid_argument', message: why });
    }
  }
  return contents;
}
