import type { Score } from '../../model.js';
import type { Problems } from '../../problems.js';

export function writeAlda(score: Score, problems: Problems): string {
  throw problems.error('TO BE WRITTEN', score.resolution);
}
