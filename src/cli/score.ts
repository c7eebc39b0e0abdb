import { clockTime } from '../audio/picture/time-axis.js';
import type { Score } from '../score/model.js';
import { statistics } from '../score/operations/statistics.js';
import { counted, type OutputOptions, report } from './output.js';

/** Says what was written. */
export function reportScore(
  options: OutputOptions,
  score: Score,
  written: { output: string; files?: string[]; format: string; warnings: string[] },
): void {
  const { tracks, notes, seconds } = statistics(score);
  report(options, { ...written, tracks: tracks.length, notes, seconds }, () => [
    `${written.files?.join(', ') ?? written.output}: ${counted(notes, 'note')} in ${counted(tracks.length, 'track')}, ${clockTime(Math.round(seconds))}`,
  ]);
}
