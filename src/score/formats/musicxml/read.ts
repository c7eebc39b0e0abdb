import type { Score } from '../../model.js';
import type { Source } from '../../source.js';

export function readMusicXml(source: Source): Score {
  throw source.error('TO BE WRITTEN', 0);
}
