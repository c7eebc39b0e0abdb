// The main job from end to end: find the beats, edit, undo, render and draw.
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, parse, resolve } from 'node:path';
import type { JobOptions } from '../actors/job-pool.js';
import type { BeatGrid } from '../audio/beats/find-beats.js';
import { Editor } from '../editor/editor.js';
import { GroovelogError, quote } from '../errors.js';
import { detectBeats } from '../jobs/beats.js';
import { mixdownToFile, type MixdownReport } from '../jobs/mixdown.js';
import { workersFor } from '../jobs/pool.js';
import { forEachAtOnce } from '../time/turns.js';
import { generateWaveforms } from '../jobs/waveforms/batch.js';
import { writeWav } from '../jobs/write-wav.js';
import { TempoMap } from '../time/tempo-map.js';
import { SAMPLE_RATE } from '../time/units.js';
import { drawMix } from './mix-picture.js';
import { PIECE_TITLES, synthesizePiece } from './pieces.js';
import { planSet, type SetPlan, type Song, withTempos } from './set.js';

export interface Demo {
  titles: string[];
  /** In BPM; 0 where no beat was found. */
  tempos: number[];
  project: string;
  events: number;
  mix: MixdownReport & { path: string };
  tiles: { path: string; count: number };
  /** Left out where sharp has no binary. */
  picture: string | undefined;
}

const DECK_COLORS = ['#4cc9f0', '#ff8a5b'];
/** The key that marks a project as one that the demo may edit again. */
const MARK = 'demo';
/** Leaves room for two decks at once, and for the peaks that filters add to loud music. */
const TRIM = 0.6;

/** Makes a beat-matched set of the songs, or of two synthesized pieces if there are none. */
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
  let grids = await gridsOf(audio, signal);
  stage(1);
  const editor = await Editor.open(project, { author: { name: 'groovelog demo' } });
  try {
    if (editor.sequence > 0 && editor.kv.log().commits.at(-2)?.message !== MARK) {
      const message = `${quote(project)} is a project that the demo did not make; choose another folder`;
      throw new GroovelogError('invalid_argument', message);
    }
    const files = audio.length > 0 ? audio : await writePieces(join(folder, 'audio'));
    if (audio.length === 0) grids = await gridsOf(files, signal);
    const songs = await addSongs(editor, files, withTempos(grids));

    const play = async (trim: number) => {
      const plan = planSet(songs, trim);
      await editSet(editor, songs, plan);
      const mix = await mixdownToFile(await editor.render('Demo', { onWarning }), path, {
        signal,
        onWarning,
        onProgress: ({ done, total }) => stage(2, done / total),
      });
      return { plan, mix };
    };
    let { plan, mix } = await play(TRIM);
    if (mix.clippedSamples > 0)
      ({ plan, mix } = await play(+((0.9 * TRIM) / mix.peak).toPrecision(2)));

    const tempo = new TempoMap(plan.rows.filter((row) => row.type === 'tempo'));
    const colors = plan.solos.flatMap((solo, i) =>
      solo.map((at) => ({ seconds: tempo.frameAt(at) / SAMPLE_RATE, color: DECK_COLORS[i % 2]! })),
    );
    const [{ failures }, isDrawn] = await Promise.all([
      generateWaveforms(path, folder, { signal }),
      drawMix(path, colors, picture, { signal }).then(
        () => true,
        (error) => {
          if (!(error instanceof GroovelogError && error.code === 'unsupported')) throw error;
          onWarning(`${quote(picture)} is left out: ${error.message}`);
          return false;
        },
      ),
    ]);
    if (failures[0]) throw failures[0].error;
    stage(4);
    const names = await readdir(`${path}.tiles`);
    const tiles = {
      path: `${path}.tiles`,
      count: names.filter((name) => name.endsWith('.webp')).length,
    };
    return {
      titles: songs.map(({ title }) => title),
      tempos: grids.map(({ bpm }) => bpm),
      project,
      events: editor.sequence,
      mix: { path, ...mix },
      tiles,
      picture: isDrawn ? picture : undefined,
    };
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

async function gridsOf(files: readonly string[], signal?: AbortSignal): Promise<BeatGrid[]> {
  const grids: BeatGrid[] = [];
  await forEachAtOnce(files.entries(), workersFor(), async ([i, file]) => {
    grids[i] = await detectBeats(file, { signal });
  });
  return grids;
}

/** An earlier run's set is replaced by edits like any others, so it stays in the history. */
async function addSongs(
  editor: Editor,
  files: readonly string[],
  grids: readonly BeatGrid[],
): Promise<Song[]> {
  await editor.transaction((tx) => tx.kv.set(MARK, true), { message: MARK });
  await Promise.all(editor.listMusic().map((old) => editor.removeMusic(old.title, old.composer)));
  return Promise.all(
    titlesFor(files).map(async (title, i) => {
      const grid = grids[i]!;
      await editor.addMusic({ title, path: files[i]!, bpm: grid.bpm, firstBeat: grid.firstBeat });
      return { title, grid, frames: editor.music(title).info!.audio!.frames };
    }),
  );
}

async function editSet(editor: Editor, songs: readonly Song[], plan: SetPlan): Promise<void> {
  const titles = songs.map(({ title }) => title);
  await editor.transaction(
    (tx) => {
      tx.mix.remove(() => true);
      tx.mix.addAll(plan.rows);
      for (const [i, title] of titles.entries()) {
        tx.music(title).remove(() => true);
        tx.music(title).addAll(plan.tempoMaps[i]!);
      }
    },
    { message: `Mix ${titles.join(', ')}`.slice(0, 1000).toWellFormed() },
  );
  const mistake = { type: 'volume', at: 0, deck: 1, gain: 0 } as const;
  await editor.transaction((tx) => tx.mix.add(mistake), { message: 'Mute deck 1 by mistake' });
  await editor.undo();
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
