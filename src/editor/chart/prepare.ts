// Reads a chart and its audio, and gives the command that commits them.
import { basename, dirname, parse, resolve } from 'node:path';
import type { Command } from '../../actors/editor-actor.js';
import { asGroovelogError, quote, within } from '../../errors.js';
import { decodeText, type TextOptions } from '../../files/text.js';
import { chartFamilyOf } from '../../score/charts/detect.js';
import { type ChosenChart, readChart } from '../../score/charts/read.js';
import { readSongIni, type SongIni } from '../../score/charts/song-ini.js';
import { label } from '../../score/charts/tidy.js';
import { Problems } from '../../score/problems.js';
import { committing } from '../edits.js';
import { absolutePath, inspectFile } from '../music-files.js';
import { findAudio, type SongFile } from './audio.js';
import { contentOf, type SongAudio } from './content.js';
import { readChartFile, SongFolder } from './folder.js';
import type { ImportChartOptions, ChartReport } from './options.js';
import { replacing } from './replace.js';

type Warn = (message: string) => void;

/** `losses` are known only once the command has run, and are not among the report's warnings. */
export async function prepareChart(
  project: string,
  path: string,
  { audio, signal, onWarning, ...options }: ImportChartOptions,
): Promise<Command<{ report: ChartReport; losses: string[] }>> {
  const warnings: string[] = [];
  const warn: Warn = (message) => {
    warnings.push(message);
    onWarning?.(message);
  };
  const folder = new SongFolder(dirname(path));
  const chart = await loadChart(path, folder, { ...options, onWarning: warn });
  signal?.throwIfAborted();
  const files =
    audio === undefined
      ? await inspectAll(project, await findAudio(chart, path, folder, warn), warn)
      : [await inspectFile(project, audio)];
  signal?.throwIfAborted();

  const content = contentOf(chart, files);
  if (files.length > 0 && files.every(({ audio }) => audio.frames <= content.music[0]!.firstBeat)) {
    warn(`the audio of ${quote(path)} ends before beat 0, at ${chart.offset} s`);
  }
  const { format, title, artist, difficulty, difficulties, rails, offset } = chart;
  const summary = {
    format,
    title,
    artist,
    difficulty,
    difficulties,
    rails,
    offset,
    notes: chart.notes.length,
    tempoChanges: content.notes.length - chart.notes.length,
    bpm: content.bpm,
    audio: files.map((file) => absolutePath(project, file)),
  };
  return committing(
    within(quote(path), () => replacing(content)),
    ({ removed, losses }, _, changes) => ({
      report: { ...summary, removed, changed: changes.length > 0, warnings },
      losses,
    }),
    `import ${label(basename(path))}: ${difficulty}`,
  );
}

async function loadChart(
  path: string,
  folder: SongFolder,
  options: TextOptions & { difficulty?: string },
): Promise<ChosenChart> {
  const bytes = await readChartFile(path);
  const ini = chartFamilyOf(bytes, path) === 'midi' ? await loadIni(folder, options) : undefined;
  const chart = readChart(bytes, path, { ...options, ini });
  // Every guitar chart is called notes.mid, and its folder is named for the song.
  const { name, dir } = parse(resolve(path));
  const fallback = label(/^notes$/i.test(name) ? basename(dir) : name) || 'Untitled';
  return { ...chart, title: chart.title || fallback };
}

async function loadIni(folder: SongFolder, options: TextOptions): Promise<SongIni | undefined> {
  const path = await folder.find('song.ini');
  if (!path) return undefined;
  const problems = new Problems(quote(path), 'line');
  const ini = readSongIni(decodeText(await readChartFile(path), quote(path), options), problems);
  for (const warning of problems.warnings) options.onWarning?.(warning);
  return ini;
}

/** Leaves out what cannot be decoded, since a mix that loaded it could not be rendered. */
async function inspectAll(project: string, found: SongFile[], warn: Warn): Promise<SongAudio[]> {
  const outcomes = await Promise.allSettled(found.map(({ path }) => inspectFile(project, path)));
  return outcomes.flatMap((outcome, i) => {
    if (outcome.status === 'fulfilled') return { ...outcome.value, stem: found[i]!.stem };
    warn(`${asGroovelogError(outcome.reason).message}; the chart was imported without it`);
    return [];
  });
}
