// Reads one file of a dataset, and puts its scores in the cache.
import type { JobContext } from '../../../actors/job-protocol.js';
import { GroovelogError, quote, reasonOf } from '../../../errors.js';
import { readBytes } from '../../../files/text.js';
import type { OnTune } from '../../../score/formats/abc/read.js';
import type { Score } from '../../../score/model.js';
import type { ParseScoreOptions } from '../../../score/options.js';
import { scoresIn } from '../../../score/parse.js';
import {
  type Entry,
  type Header,
  packScores,
  type TuneName,
  writeEntry,
} from '../../datasets/cache-entry.js';

interface Contents extends Pick<Header, 'failures' | 'warnings'> {
  scores: (TuneName & { score: Score })[];
}

export interface Conversion extends Pick<ParseScoreOptions, 'encoding' | 'pairing'> {
  path: string;
  /** Its path within the dataset, by which messages call it. */
  name: string;
  stamp: string;
  /** The cache's file for it. */
  target: string | undefined;
}

/** A fault in the file is part of its entry. One that may pass, such as a disk's, is thrown. */
export async function convertScores(
  { stamp, target, ...file }: Conversion,
  context: JobContext,
): Promise<Entry & { whyUncached?: string }> {
  const { scores, ...remarks } = contentsOf(await readBytes(file.path), file);
  context.throwIfCancelled();
  const { packed, body } = packScores(scores);
  const header: Header = { stamp, scores: packed, ...remarks };
  if (target === undefined) return { header, body };
  try {
    return await writeEntry(target, header, body);
  } catch (error) {
    return { header, body, whyUncached: reasonOf(error) };
  }
}

function contentsOf(bytes: Buffer, file: Omit<Conversion, 'stamp' | 'target'>): Contents {
  const warnings: string[] = [];
  const onWarning = (message: string) => void warnings.push(message);
  const book: Contents = { scores: [], failures: [], warnings };
  const uses = new Map<number | undefined, number>();
  // A tune is named by its X: number, which stays when others are added or mended.
  const onTune: OnTune = (tune, outcome) => {
    const use = (uses.get(tune) ?? 0) + 1;
    uses.set(tune, use);
    const name = { suffix: `#${tune ?? ''}${use > 1 ? `.${use}` : ''}`, tune };
    if (outcome instanceof Error)
      book.failures.push({ ...name, code: outcome.code, message: reasonOf(outcome) });
    else book.scores.push({ ...name, score: outcome });
  };
  try {
    const [score] = scoresIn(bytes, {
      ...file,
      name: quote(file.name),
      onWarning,
      onTune,
      wantsAll: true,
    });
    return uses.size > 0 ? book : { ...book, scores: [{ suffix: '', score: score! }] };
  } catch (error) {
    if (!(error instanceof GroovelogError)) throw error;
    const failure = { suffix: '', code: error.code, message: reasonOf(error) };
    return { scores: [], failures: [failure], warnings };
  }
}
