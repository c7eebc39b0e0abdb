import { GroovelogError } from '../../errors.js';
import { mixRows, noteRows } from '../../events/row-schemas.js';
import { deepFreeze } from '../../events/rows.js';
import { checkScore } from '../../score/validate.js';
import { arrangeWhole } from '../arrangement.js';
import { parseRows } from '../track-schema.js';
import { isPitched, type Track } from '../track.js';
import { soundKeysOf } from './keys.js';
import { keysOf, mixTempoOf, rowsOf } from './to-rows.js';

/** The track that a project with just this score would render. */
export async function trackOfScore(input: unknown): Promise<Track> {
  const score = checkScore(input);
  const rails = [...score.tracks.keys()];
  const notes = parseRows(noteRows, rowsOf(score, rails), 'the score');
  if (!notes.some(isPitched))
    throw new GroovelogError('invalid_argument', 'the score has no notes');
  const scoreKeys = soundKeysOf(Object.fromEntries(keysOf(score, rails)));
  const content = { mix: parseRows(mixRows, [mixTempoOf(score)]), notes, scoreKeys, music: [] };
  const title = score.metadata.title?.slice(0, 1000).toWellFormed() || 'Score';
  return deepFreeze({
    title,
    frames: (await arrangeWhole(content)).frames,
    ...content,
    commits: {},
  });
}
