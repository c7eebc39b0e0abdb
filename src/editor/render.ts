import type { EditorActor } from '../actors/editor-actor.js';
import { quote } from '../errors.js';
import type { Sequence } from '../events/events.js';
import {
  deepFreeze,
  type KeyValue,
  type MixRow,
  type MixRowOf,
  type MusicInfo,
} from '../events/rows.js';
import { musicTimelineName } from '../events/timeline-name.js';
import { forEachAtOnce } from '../time/turns.js';
import { type FileCheck, lint, type LintProblem, refuseErrors } from '../mix/lint.js';
import { soundKeysOf } from '../mix/score/keys.js';
import { musicFinder, musicNotFound, type Track, type TrackMusic } from '../mix/track.js';
import type { LibraryMusic } from '../store/library/entries.js';
import { absolutePath, checkFile } from './music-files.js';
import { stateAt } from './replay.js';

const FILES_AT_ONCE = 4;

/** Gives a library's music of that title. */
export type FindMusic = (title: string, composer?: string) => Promise<LibraryMusic[]>;

export interface RenderHooks {
  /** The event after which the project is taken. The default is the last. */
  sequence?: Sequence;
  findMusic?: FindMusic;
  onWarning?: (message: string) => void;
  /** What was found of files that were readable, by path. They are not read again, and more are added. */
  checked?: Map<string, FileCheck>;
}

/** Adds to `audio` what the mix loads and only the library has. Gives the explanation for a load that still finds none. */
async function borrow(
  mix: readonly MixRow[],
  audio: Map<TrackMusic, MusicInfo['audio']>,
  findMusic: FindMusic,
) {
  const own = musicFinder(audio.keys());
  const nameOf = ({ title, composer }: { title: string; composer?: string }) =>
    JSON.stringify([title, composer]);
  const loads = mix.filter(
    (row): row is MixRowOf<'load'> & MixRow => row.type === 'load' && own(row).length === 0,
  );
  const wanted = [...new Map(loads.map((load) => [nameOf(load), load])).values()];
  const found = (
    await Promise.all(wanted.map(({ title, composer }) => findMusic(title, composer)))
  ).flat();
  for (const { audio: file, bpm, ...music } of new Map(
    found.map((each) => [nameOf(each), each]),
  ).values()) {
    if (bpm !== undefined) audio.set({ ...music, bpm }, file);
  }
  const inLibrary = musicFinder(found);
  return (load: MixRowOf<'load'>) =>
    inLibrary(load).length > 0
      ? `the library's ${quote(load.title)} has no tempo; push it with a bpm`
      : `${musicNotFound(load, []).message}, nor has the library`;
}

/** Takes the state in one step, so that edits made while the files are read do not get mixed in. */
async function survey(actor: EditorActor, { sequence, findMusic, checked }: RenderHooks) {
  const past = sequence === undefined ? undefined : await stateAt(actor, sequence);
  await actor.settled();
  const { state } = actor;
  const mix = past?.mix ?? state.mix.rows();
  const notes = past?.notes ?? state.notes.rows();
  const kv =
    past?.kv ??
    Object.fromEntries(
      (state.timeline('kv').table.values() as KeyValue[]).map(({ key, value }) => [key, value]),
    );
  const heads = new Map(
    [...state.timelines].map(([name, timeline]) => [
      name,
      timeline.idOf(timeline.history.headAt(sequence ?? state.sequence)),
    ]),
  );
  const audio = new Map(
    (past ?? state).music.map(({ audio, ...music }): [TrackMusic, typeof audio] => [
      { ...music, path: absolutePath(actor.path, music) },
      audio,
    ]),
  );
  const own = new Set(audio.keys());
  const whyUnknown = findMusic && (await borrow(mix, audio, findMusic));
  const music = [...audio.keys()];
  const files = new Map<TrackMusic, FileCheck>();
  await forEachAtOnce(music, FILES_AT_ONCE, async (each) => {
    const check = checked?.get(each.path) ?? (await checkFile(each.path, audio.get(each)));
    if (!('problem' in check)) checked?.set(each.path, check);
    files.set(each, check);
  });
  return {
    mix,
    notes,
    scoreKeys: soundKeysOf(kv),
    music,
    own,
    heads,
    problems: lint({ mix, notes, music, files, whyUnknown }),
  };
}

export async function lintProject(
  actor: EditorActor,
  hooks: RenderHooks = {},
): Promise<LintProblem[]> {
  return (await survey(actor, hooks)).problems;
}

export async function renderProject(
  actor: EditorActor,
  title: string,
  hooks: RenderHooks,
): Promise<Track> {
  const { mix, notes, scoreKeys, music: all, own, heads, problems } = await survey(actor, hooks);
  refuseErrors(title, problems);
  for (const { message } of problems) hooks.onWarning?.(message);
  const find = musicFinder(all);
  const music = [...new Set(mix.flatMap((row) => (row.type === 'load' ? find(row) : [])))];
  const names = music
    .filter((each) => own.has(each))
    .map((each) => musicTimelineName(each.title, each.composer));
  const commits = Object.fromEntries(
    ['mix' as const, 'notes' as const, ...names].map((name) => [name, heads.get(name)!]),
  );
  // It brings in every effect, which a program that only edits has no use for.
  const { arrangeWhole } = await import('../mix/arrangement.js');
  const content = { mix, notes, music, ...(Object.keys(scoreKeys).length > 0 && { scoreKeys }) };
  return deepFreeze({ title, frames: (await arrangeWhole(content)).frames, ...content, commits });
}
