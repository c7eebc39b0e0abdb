import type { Score } from '../../model.js';
import type { Source } from '../../source.js';

export function readAbc(source: Source, tune?: number): Score {
  throw source.error('TO BE WRITTEN', 0);
}

export function readAbcBook(source: Source): Score[] {
  throw source.error('TO BE WRITTEN', 0);
}
