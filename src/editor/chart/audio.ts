// Finds the audio that goes with a chart.
import { parse, posix } from 'node:path';
import { quote } from '../../errors.js';
import type { ChosenChart } from '../../score/charts/read.js';
import type { SongFolder } from './folder.js';

/** In order of preference: what is lossless, then what decodes with no doubt about its start. */
const EXTENSIONS = ['.wav', '.flac', '.ogg', '.oga', '.opus', '.mp3'];

export interface SongFile {
  path: string;
  /** Which part of the song it holds, where there are several. */
  stem?: string;
}

/** The stems, or the file that the chart names, or else the likeliest one, with a warning. */
export async function findAudio(
  { audio, stems = [], format }: ChosenChart,
  chartPath: string,
  folder: SongFolder,
  warn: (message: string) => void,
): Promise<SongFile[]> {
  const found = await findStems(stems, folder);
  if (found.length > 0) return found;

  const names = posix.normalize((audio ?? '').replaceAll('\\', '/')).split('/');
  const isOutside = names[0] === '..' || names[0] === '' || /^[a-z]:/i.test(names[0]!);
  const named = isOutside ? undefined : await folder.find(...names);
  if (named) return [{ path: named }];

  // Packs are often converted to another audio format, or flattened, with their charts left alone.
  const file = names.at(-1)!;
  const likely =
    (await folder.find(file)) ??
    (await withExtension(folder, isOutside ? [] : names.slice(0, -1), posix.parse(file).name)) ??
    (await withExtension(folder, [], parse(chartPath).name));
  if (likely && audio === undefined) return [{ path: likely }];
  const path =
    likely ?? (format === 'sm' || format === 'ssc' ? await onlyAudio(folder) : undefined);
  const why = isOutside ? "lies outside the chart's folder" : 'was not found';
  const missing =
    audio === undefined
      ? `${quote(chartPath)} names no audio`
      : `the audio ${quote(audio)} of ${quote(chartPath)} ${why}`;
  if (!path) warn(`${missing}; give --audio to name the song's file`);
  else warn(`${missing}; ${quote(path)} was used`);
  return path ? [{ path }] : [];
}

/** A stem such as `drums` is left out where its parts, `drums_1` and so on, are there. */
async function findStems(stems: readonly string[], folder: SongFolder): Promise<SongFile[]> {
  const found: Required<SongFile>[] = [];
  for (const stem of stems) {
    const path = await withExtension(folder, [], stem);
    if (path) found.push({ path, stem });
  }
  return found.filter(({ stem }) => !found.some((other) => other.stem.startsWith(`${stem}_`)));
}

/** StepMania plays whatever audio is in the folder when #MUSIC fails it. */
async function onlyAudio(folder: SongFolder): Promise<string | undefined> {
  const names = (await folder.list()).filter(
    (name) => !name.startsWith('.') && EXTENSIONS.includes(parse(name).ext.toLowerCase()),
  );
  return names.length === 1 ? folder.find(names[0]!) : undefined;
}

async function withExtension(folder: SongFolder, within: string[], name: string) {
  for (const extension of EXTENSIONS) {
    const path = await folder.find(...within, name + extension);
    if (path) return path;
  }
  return undefined;
}
