import { notesOf } from '../make.js';
import type { Score } from '../model.js';
import { checkScore, type ScoreInput } from '../validate.js';

/**
 * The share of the first score's note starts that the second has too, and the other way round. Starts
 * match by beat and pitch alone, so two files of one performance give 1 whatever their instruments.
 */
export function noteOnSimilarity(first: ScoreInput, second: ScoreInput): [number, number] {
  const startsOf = ({ tracks, resolution }: Score) =>
    tracks.flatMap((track) =>
      notesOf(track).map(({ time, pitch }) => `${time / resolution} ${pitch}`),
    );
  const [a, b] = [
    startsOf(checkScore(first, 'the first score')),
    startsOf(checkScore(second, 'the second score')),
  ];
  const share = (own: string[], other: Set<string>) =>
    own.length === 0
      ? Number(other.size === 0)
      : own.filter((each) => other.has(each)).length / own.length;
  return [share(a, new Set(b)), share(b, new Set(a))];
}
