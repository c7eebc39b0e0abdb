// How a project refers to its audio files, and how it notices that one has gone or changed.
import { realpath } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { USUAL_TEMPOS } from '../audio/beats/tempo-range.js';
import { asGroovelogError, GroovelogError, quote } from '../errors.js';
import type { MusicInfo, TempoRow } from '../events/rows.js';
import { bpm as tempo } from '../events/row-schemas.js';
import { hashFile } from '../files/identity.js';
import { runJob } from '../jobs/pool.js';
import type { FileCheck } from '../mix/lint.js';
import { isScore } from '../mix/music-pcm.js';
import { USUAL_QPM } from '../score/make.js';
import type { Frames } from '../time/units.js';
import { parse } from '../validate.js';

export type MusicFile = Required<Pick<MusicInfo, 'path' | 'audio'>>;

/** Reads a file that is being added. `path` is relative to the working directory, or absolute. */
export async function inspectFile(folder: string, path: string): Promise<MusicFile> {
  const absolute = resolve(path);
  const sha256 = await hashFile(absolute);
  const frames = await measure(absolute);
  return { path: await storedPath(folder, absolute), audio: { sha256, frames } };
}

type Timing = Pick<MusicInfo, 'bpm' | 'firstBeat'> & { rows?: TempoRow[] };

/** Reads a file that is being added, and finds its beat unless `bpm` is given. A score brings its tempo map. */
export async function readMusic(
  folder: string,
  path: string,
  { bpm, firstBeat }: Partial<Timing>,
): Promise<[MusicFile, Timing]> {
  if (bpm !== undefined)
    return [await inspectFile(folder, path), { bpm, firstBeat: firstBeat ?? 0 }];
  const absolute = resolve(path);
  const sha256 = await hashFile(absolute);
  const { frames, ...timing } = await ((await isScore(absolute)) ? timeScore : timeAudio)(path);
  const file = { path: await storedPath(folder, absolute), audio: { sha256, frames } };
  return [file, { ...timing, firstBeat: firstBeat ?? timing.firstBeat }];
}

async function timeScore(path: string): Promise<Timing & { frames: Frames }> {
  const absolute = resolve(path);
  const { frames, tempos } = await runJob('measureScore', absolute, `reading ${quote(absolute)}`);
  const first = tempos.findLast(({ at }) => at === 0)?.bpm ?? USUAL_QPM;
  const bpm = parse(tempo, first, `the tempo of ${quote(path)}`);
  return { frames, bpm, firstBeat: 0, rows: tempos.filter(({ at }) => at > 0) };
}

async function timeAudio(path: string): Promise<Timing & { frames: Frames }> {
  const input = { path: resolve(path), tempos: [USUAL_TEMPOS] };
  const { frames, beat } = await runJob('analyseMusic', input, `reading ${quote(input.path)}`);
  if (beat) return { frames, ...beat };
  const message = `music: no beat was found in ${quote(path)}; give its tempo as bpm`;
  throw new GroovelogError('invalid_argument', message);
}

export function absolutePath(folder: string, { path }: Pick<MusicInfo, 'path'>): string {
  return isForeign(path) ? path : resolve(folder, path);
}

export function relativePath(folder: string, path: string): string {
  return isForeign(path) ? path : relative(folder, path).split(sep).join('/');
}

/** A Windows path means nothing on another system, but must survive a visit there. */
const isForeign = (path: string) => sep === '/' && /^([a-z]:[\\/]|\\\\)/i.test(path);

/** A file that is unchanged was read whole when it was added, so it is not decoded again. */
export async function checkFile(path: string, audio: MusicInfo['audio']): Promise<FileCheck> {
  try {
    const sha256 = await hashFile(path);
    if (sha256 === audio?.sha256) return { frames: audio.frames, changed: false };
    return { frames: await measure(path), changed: audio !== undefined };
  } catch (error) {
    const { code, message } = asGroovelogError(error);
    return { problem: code === 'not_found' ? 'missing-file' : 'unreadable-file', reason: message };
  }
}

const measure = (path: string) => runJob('measure', path, `reading ${quote(path)}`);

/**
 * The shorter way from the project to the file: as it was written, which keeps a link that moves
 * with the project, or with links resolved, which sees through a link to the project's own folder.
 */
async function storedPath(folder: string, path: string): Promise<string> {
  const real = join(await realpath(dirname(path)), basename(path));
  const [written, resolved] = [path, real].map((each) => relativePath(folder, each).split('/'));
  const climbs = (parts: string[]) => parts.lastIndexOf('..');
  return (climbs(resolved!) < climbs(written!) ? resolved! : written!).join('/');
}
