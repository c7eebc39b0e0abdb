import type { EditorActor } from '../actors/editor-actor.js';
import { deepFreeze } from '../events/rows.js';
import { musicTimelineName } from '../events/timeline-name.js';
import { forEachAtOnce } from '../jobs/pool.js';
import { arrange } from '../mix/arrangement.js';
import { type FileCheck, lint, type LintProblem, refuseErrors } from '../mix/lint.js';
import { musicFinder, type Track, type TrackMusic } from '../mix/track.js';
import { absolutePath, checkFile } from './music-files.js';

const FILES_AT_ONCE = 4;

/** Takes the state in one step, so that edits made while the files are read do not get mixed in. */
async function survey(actor: EditorActor) {
  await actor.settled();
  const { state } = actor;
  const mix = state.mix.rows();
  const notes = state.notes.rows();
  const heads = new Map([...state.timelines].map(([name, timeline]) => [name, timeline.idOf()]));
  const audio = new Map(
    state.music.map(({ audio, ...music }): [TrackMusic, typeof audio] => [
      { ...music, path: absolutePath(actor.path, music) },
      audio,
    ]),
  );
  const music = [...audio.keys()];
  const files = new Map<TrackMusic, FileCheck>();
  await forEachAtOnce(music, FILES_AT_ONCE, async (each) => {
    files.set(each, await checkFile(each.path, audio.get(each)));
  });
  return { mix, notes, music, heads, problems: lint({ mix, notes, music, files }) };
}

export async function lintProject(actor: EditorActor): Promise<LintProblem[]> {
  return (await survey(actor)).problems;
}

export async function renderProject(
  actor: EditorActor,
  title: string,
  onWarning?: (message: string) => void,
): Promise<Track> {
  const { mix, notes, music: all, heads, problems } = await survey(actor);
  refuseErrors(title, problems);
  for (const { message } of problems) onWarning?.(message);
  const find = musicFinder(all);
  const music = [...new Set(mix.flatMap((row) => (row.type === 'load' ? find(row) : [])))];
  const names = music.map((each) => musicTimelineName(each.title, each.composer));
  const commits = Object.fromEntries(
    ['mix' as const, 'notes' as const, ...names].map((name) => [name, heads.get(name)!]),
  );
  return deepFreeze({ title, frames: arrange({ mix, music }).frames, mix, notes, music, commits });
}
