import { stat } from 'node:fs/promises';
import { GroovelogError, quote } from '../errors.js';
import type { Author } from '../events/events.js';
import { fileError } from '../files/file-error.js';
import { filePath, parse } from '../validate.js';
import { author as authorSchema } from './author.js';
import { filling } from './filling.js';
import type { ImportOptions } from './import-options.js';
import { importPdje } from './pdje/import.js';
import type { PdjeReport } from './pdje/layout.js';
import { importEvents } from './replay.js';

export type Imported = { format: 'events'; events: number } | ({ format: 'pdje' } & PdjeReport);

/** Imports a PDJE folder, or a file of events, into a project that is made if need be. */
export async function importInto(
  project: string,
  source: string,
  { author, ...options }: ImportOptions & { author?: Partial<Author> },
): Promise<Imported> {
  parse(filePath, project, 'the project');
  const stats =
    source === '-'
      ? undefined
      : await stat(source).catch((error: unknown) =>
          Promise.reject(fileError(error, 'read', source)),
        );
  if (stats?.isFile() && /\.pdje$/i.test(source)) {
    throw new GroovelogError(
      'invalid_argument',
      `${quote(source)} is one file of a PDJE project; give the project's folder`,
    );
  }
  return filling(
    project,
    parse(authorSchema, author, 'the author'),
    async (actor): Promise<Imported> =>
      stats?.isDirectory()
        ? { format: 'pdje', ...(await importPdje(actor, source, options)) }
        : { format: 'events', events: await importEvents(actor, source, options) },
  );
}
