// Only `library add` and `library push` create a library.
import { clockTime } from '../audio/picture/time-axis.js';
import { Engine, type EngineOptions } from '../library/engine.js';
import type { Track } from '../mix/track.js';
import type { LibraryMusic } from '../store/library/entries.js';
import { SAMPLE_RATE } from '../time/units.js';

export async function withEngine<T>(
  path: string,
  options: EngineOptions,
  work: (engine: Engine) => Promise<T>,
): Promise<T> {
  const engine = await Engine.open(path, options);
  try {
    return await work(engine);
  } finally {
    await engine.close();
  }
}

const lengthOf = (frames: number) => clockTime(frames / SAMPLE_RATE).padStart(7);

export function describeMusic({ title, composer, bpm, audio }: LibraryMusic): string {
  const tempo = bpm === undefined ? 'no beat' : `${+bpm.toFixed(1)} BPM`;
  return `music ${lengthOf(audio.frames)} ${tempo.padStart(10)}  ${title}${composer && ` – ${composer}`}`;
}

export const describeTrack = ({ title, frames }: Track): string =>
  `track ${lengthOf(frames)} ${''.padStart(10)}  ${title}`;

/** A track without its rows. */
export function outlineOf({ title, frames, commits, music }: Track) {
  return {
    title,
    frames,
    commits,
    music: music.map(({ title, composer }) => ({ title, composer })),
  };
}
