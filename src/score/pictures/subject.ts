// What both kinds of picture take from a score.
import { programName } from '../general-midi.js';
import { notesOf } from '../make.js';
import type { Score, ScoreTrack } from '../model.js';
import { oneLine } from '../notation/output.js';
import type { Problems } from '../problems.js';

/** The tracks that have notes. A score with none is refused. */
export function soundingTracks({ tracks }: Score, problems: Problems): ScoreTrack[] {
  const sounding = tracks.filter((track) => notesOf(track).length > 0);
  if (sounding.length === 0) throw problems.error('it has no notes to draw');
  return sounding;
}

export const nameOf = ({ name = '', isDrum, program }: ScoreTrack): string =>
  oneLine(name) || (isDrum ? 'Drums' : programName(program)!);

export const titleOf = ({ metadata }: Score): string =>
  oneLine(metadata.title ?? '') || (metadata.sourceFilename ?? '').replace(/\.\w{1,8}$/, '');
