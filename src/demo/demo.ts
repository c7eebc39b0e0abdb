// The main job from end to end: edit, undo, render and draw.
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, parse, resolve } from 'node:path';
import type { JobOptions } from '../actors/job-pool.js';
import { Editor } from '../editor/editor.js';
import { inspectFile } from '../editor/music-files.js';
import { GroovelogError, quote } from '../errors.js';
import { mixdownToFile, type MixdownReport } from '../jobs/mixdown.js';
import { forEachAtOnce, workersFor } from '../jobs/pool.js';
import { generateWaveforms } from '../jobs/waveforms/batch.js';
import { writeWav } from '../jobs/write-wav.js';
import { crossfade } from './crossfade.js';
import { drawMix } from './mix-picture.js';
import { PIECE_BPM as BPM, PIECE_TITLES, synthesizePiece } from './pieces.js';

export interface Demo {
  titles: string[];
  project: string;
  events: number;
  mix: MixdownReport & { path: string };
  tiles: { path: string; count: number };
  picture: string;
}

const DECK_COLORS = ['#4cc9f0', '#ff8a5b'];
/** The key that marks a project as one that the demo may edit again. */
const MARK = 'demo';

/** Songs are played as they are: each is declared to have the mix's tempo. */
export async function runDemo(
  audio: readonly string[],
  folder: string,
  options: JobOptions & { onWarning: (message: string) => void },
): Promise<Demo> {
  const { signal, onProgress, onWarning } = options;
  const project = join(folder, 'project');
  const path = join(folder, 'mix.wav');
  const picture = join(folder, 'mix.png');
  const stage = (index: number, share = 0) => {
    signal?.throwIfAborted();
    onProgress?.({ done: index + share, total: 4 });
  };

  // A bad file must be found before anything is made.
  await forEachAtOnce(audio, workersFor(), (file) => inspectFile(folder, file));
  stage(1);
  const editor = await Editor.open(project, { author: { name: 'groovelog demo' } });
  try {
    if (editor.sequence > 0 && editor.kv.log().commits.at(-2)?.message !== MARK) {
      const message = `${quote(project)} is a project that the demo did not make; choose another folder`;
      throw new GroovelogError('invalid_argument', message);
    }
    const files = audio.length > 0 ? audio : await writePieces(join(folder, 'audio'));
    const { titles, solos } = await buildMix(editor, files);
    const track = await editor.render('Demo', { onWarning });

    const mix = await mixdownToFile(track, path, {
      signal,
      onWarning,
      onProgress: ({ done, total }) => stage(2, done / total),
    });
    const colors = solos.flatMap((solo, i) =>
      solo.map((beats) => ({ seconds: (beats * 60) / BPM, color: DECK_COLORS[i % 2]! })),
    );
    const [{ failures }] = await Promise.all([
      generateWaveforms(path, folder, { signal }),
      drawMix(path, colors, picture, { signal }),
    ]);
    if (failures[0]) throw failures[0].error;
    stage(4);
    const names = await readdir(`${path}.tiles`);
    const tiles = {
      path: `${path}.tiles`,
      count: names.filter((name) => name.endsWith('.webp')).length,
    };
    return { titles, project, events: editor.sequence, mix: { path, ...mix }, tiles, picture };
  } finally {
    await editor.close();
  }
}

function writePieces(folder: string): Promise<string[]> {
  return Promise.all(
    PIECE_TITLES.map(async (title) => {
      const path = join(folder, `${title}.wav`);
      await writeWav(synthesizePiece(title), path);
      return path;
    }),
  );
}

/** An earlier run's mix is replaced by edits like any others, so it stays in the history. */
async function buildMix(editor: Editor, files: readonly string[]) {
  await editor.transaction((tx) => tx.kv.set(MARK, true), { message: MARK });
  await Promise.all(editor.listMusic().map((old) => editor.removeMusic(old.title, old.composer)));
  const titles = titlesFor(files);
  await Promise.all(
    titles.map((title, i) => editor.addMusic({ title, path: files[i]!, bpm: BPM })),
  );

  const songs = titles.map((title) => ({ title, frames: editor.music(title).info!.audio!.frames }));
  const { rows, solos } = crossfade(songs, BPM);
  await editor.transaction(
    (tx) => {
      tx.mix.remove(() => true);
      tx.mix.addAll(rows);
    },
    { message: `Crossfade ${titles.join(', ')}`.slice(0, 1000).toWellFormed() },
  );
  const mistake = { type: 'volume', at: 0, deck: 1, gain: 0 } as const;
  await editor.transaction((tx) => tx.mix.add(mistake), { message: 'Mute deck 1 by mistake' });
  await editor.undo();
  return { titles, solos };
}

/** A file's name; its folder's where several have one name; and a number if that is not enough. */
function titlesFor(files: readonly string[]): string[] {
  const isShared = (names: string[], i: number) =>
    names.indexOf(names[i]!) !== names.lastIndexOf(names[i]!);
  const stems = files.map((file) => parse(file).name);
  const names = files.map(
    (file, i) => (isShared(stems, i) && basename(dirname(resolve(file)))) || stems[i]!,
  );
  return names.map((name, i) => (isShared(names, i) ? `${name} (${i + 1})` : name));
}
