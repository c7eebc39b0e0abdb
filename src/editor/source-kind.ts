// Tells what a thing that is to be imported is.
import { readdir, readFile, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { GroovelogError, quote, toResult } from '../errors.js';
import { asciiOf, readHead } from '../files/head.js';
import { chartFamilyOf } from '../score/charts/detect.js';
import { detectFormat, HEAD_BYTES } from '../score/formats/names.js';

export type SourceKind = 'chart' | 'score' | 'pdje' | 'events';

/** With `wantsChart`, any MIDI file is one. */
export async function kindOf(source: string, wantsChart: boolean): Promise<SourceKind> {
  const stats = source === '-' ? undefined : await stat(source);
  if (stats?.isDirectory()) {
    const names = await readdir(source);
    const chart = names.find((name) => chartFamilyOf(Buffer.alloc(0), name));
    if (!chart || names.some((name) => /^mixes$/i.test(name))) return 'pdje';
    const message = `${quote(source)} is a song's folder; give a chart in it, such as ${quote(chart)}`;
    throw new GroovelogError('invalid_argument', message);
  }
  // A pipe can be read only once.
  if (!stats?.isFile()) return 'events';
  if (/\.pdje$/i.test(source)) {
    const message = `${quote(source)} is one file of a PDJE project; give the project's folder`;
    throw new GroovelogError('invalid_argument', message);
  }
  const head = await readHead(source, HEAD_BYTES);
  const [format, family, text] = [
    detectFormat(head, source),
    chartFamilyOf(head, source),
    asciiOf(head.toString('latin1')),
  ];
  if (
    format === 'mxl' &&
    !/\.mxl$/i.test(source) &&
    !/META-INF\/container\.xml|recordare\.musicxml/.test(text)
  ) {
    throw new GroovelogError(
      'unsupported',
      `${quote(source)} is a zip archive; unpack it, and give one of its charts`,
    );
  }
  if (format === 'json')
    return /"(resolution|tracks)"\s*:/.test(text) && !/"sequence"\s*:/.test(text)
      ? 'score'
      : 'events';
  if (family === 'midi' && format === 'midi')
    return wantsChart || (await isGameMidi(source)) ? 'chart' : 'score';
  if (family !== undefined && (family !== 'midi' || format === undefined)) return 'chart';
  return format ? 'score' : 'events';
}

/** Guitar games have a song.ini beside it, or name its tracks in their own way. */
async function isGameMidi(path: string): Promise<boolean> {
  const beside = await readdir(dirname(path)).catch((): string[] => []);
  if (beside.some((name) => name.toLowerCase() === 'song.ini')) return true;
  const [bytes, { hasFrets }] = await Promise.all([
    readFile(path),
    import('../score/charts/midi.js'),
  ]);
  return toResult(() => hasFrets(bytes)).data === true;
}
