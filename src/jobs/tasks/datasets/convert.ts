// Reads one file of a dataset, and puts its scores in the cache.
import type { JobContext } from '../../../actors/job-protocol.js';
import { GroovelogError, quote, reasonOf } from '../../../errors.js';
import { readBytes } from '../../../files/text.js';
import type { ParseScoreOptions } from '../../../score/options.js';
import { scoresIn } from '../../../score/parse.js';
import { type Entry, type Header, packScores, writeEntry } from '../../datasets/cache-entry.js';
import { type Contents, nameTunes } from './tunes.js';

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
  try {
    const scores = scoresIn(bytes, { ...file, name: quote(file.name), onWarning, wantsAll: true });
    const isBook = scores[0]!.metadata.sourceFormat === 'abc';
    const book = isBook ? nameTunes(bytes, file, scores, warnings) : undefined;
    return book ?? { scores: [{ suffix: '', score: scores[0]! }], failures: [], warnings };
  } catch (error) {
    if (!(error instanceof GroovelogError)) throw error;
    const failure = { suffix: '', code: error.code, message: reasonOf(error) };
    return { scores: [], failures: [failure], warnings };
  }
}
