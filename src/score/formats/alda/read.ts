import type { Score } from '../../model.js';
import type { Source } from '../../source.js';
import { AldaEvaluator } from './evaluator.js';

/** Reads what Alda 2.4.3 reads, and refuses what it refuses. */
export function readAlda(source: Source): Score {
  const evaluator = new AldaEvaluator();
  evaluator.feed(source);
  return evaluator.toScore();
}
