// A score as a document of JSON or YAML: the model as it is, under the name and version of its shape.
import { within } from '../../../errors.js';
import type { Score } from '../../model.js';
import type { Source } from '../../source.js';
import { checkScore } from '../../validate.js';
import { fromMusPy, isMusPy } from './muspy.js';

const [FORMAT, VERSION] = ['groovelog-score', 1];

export const documentOf = (score: Score) => ({ format: FORMAT, version: VERSION, ...score });

export function scoreOfDocument(document: unknown, source: Source): Score {
  if (typeof document !== 'object' || document === null || Array.isArray(document)) {
    throw source.error('a score is an object, with a resolution and tracks', 0);
  }
  const { format, version, ...rest } = document as Record<string, unknown>;
  if (format === FORMAT && version !== VERSION) {
    const cause = `it has version ${JSON.stringify(version)} of the score format, and this groovelog reads version ${VERSION}`;
    throw source.problems.error(cause, undefined, 'unsupported');
  }
  const given = format === FORMAT ? rest : document;
  return within(source.name, () =>
    checkScore(format !== FORMAT && isMusPy(rest) ? fromMusPy(rest, source.problems) : given),
  );
}
