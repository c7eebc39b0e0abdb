import { open, readdir, stat } from 'node:fs/promises';
import { GroovelogError, quote } from '../errors.js';
import type { Author } from '../events/events.js';
import { fileError } from '../files/file-error.js';
import { chartFamilyOf, HEAD_BYTES } from '../score/charts/detect.js';
import { filePath, parse } from '../validate.js';
import { author as authorSchema } from './author.js';
import { importChart } from './chart/import.js';
import type { ChartOptions, ChartReport } from './chart/options.js';
import { filling } from './filling.js';
import { importPdje } from './pdje/import.js';
import type { PdjeReport } from './pdje/layout.js';
import { importEvents } from './replay.js';

export type Imported =
  { format: 'events'; events: number } | ({ format: 'pdje' } & PdjeReport) | ChartReport;

/** Imports a chart, a PDJE folder or a file of events into a project that is made if need be. */
export async function importInto(
  project: string,
  source: string,
  { author, difficulty, audio, ...options }: ChartOptions & { author?: Partial<Author> },
): Promise<Imported> {
  parse(filePath, project, 'the project');
  const kind = await kindOf(source).catch((error: unknown) => {
    throw fileError(error, 'read', source);
  });
  if (kind !== 'chart' && (difficulty ?? audio) !== undefined) {
    const message = `--difficulty and --audio are for a chart's file, and ${quote(source)} is none`;
    throw new GroovelogError('invalid_argument', message);
  }
  return filling(
    project,
    parse(authorSchema, author, 'the author'),
    async (actor): Promise<Imported> => {
      if (kind === 'chart') return importChart(actor, source, { ...options, difficulty, audio });
      return kind === 'pdje'
        ? { format: 'pdje', ...(await importPdje(actor, source, options)) }
        : { format: 'events', events: await importEvents(actor, source, options) };
    },
  );
}

async function kindOf(source: string): Promise<'chart' | 'pdje' | 'events'> {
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
  const head = await headOf(source);
  if (head.toString('latin1', 0, 4) === 'PK\x03\x04') {
    const message = `${quote(source)} is a zip archive; unpack it, and give one of its charts`;
    throw new GroovelogError('unsupported', message);
  }
  return chartFamilyOf(head, source) ? 'chart' : 'events';
}

async function headOf(path: string): Promise<Buffer> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}
