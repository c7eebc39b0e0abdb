import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { join } from 'node:path';
import type { EditorActor } from '../actors/editor-actor.js';
import type { JobOptions } from '../actors/job-pool.js';
import { GroovelogError, quote } from '../errors.js';
import { decodeEvent } from '../events/codec.js';
import type { LogEvent } from '../events/events.js';
import { DATA_FILE } from '../events/lmdb/data-file.js';
import { addToRanges, type EventRange } from '../events/lmdb/inspect.js';
import { type Salvage, salvage } from '../events/lmdb/salvage.js';
import { ProjectFolder } from '../events/project-folder.js';
import type { Entry } from '../events/rows.js';
import { Pace } from '../files/pace.js';
import { JOB_OPTIONS } from '../jobs/job-schemas.js';
import { Rebase } from '../projections/rebase.js';
import { filePath, parse } from '../validate.js';
import { filling } from './filling.js';
import { absolutePath, relativePath } from './music-files.js';
import { withDataFile } from './verify.js';

/** What `recoverProject` saved, and what it could not. */
export interface Recovery {
  /** How many events were intact. */
  recovered: number;
  /** The events that were not, by their old sequences. */
  lost: EventRange[];
  /** False where the log's length is lost too, so that more may be missing from its end. */
  isEndKnown: boolean;
}

const EVENTS_IN_COMMIT = 4096;

/**
 * Copies every intact event of a damaged project to a new one, and leaves the old one as it is.
 * Commits keep their ids up to the first loss. Progress is counted in events.
 */
export async function recoverProject(
  path: string,
  newPath: string,
  options: JobOptions = {},
): Promise<Recovery> {
  parse(filePath, path, 'the project');
  parse(filePath, newPath, 'the new project');
  const pace = new Pace(parse(JOB_OPTIONS, options, 'recoverProject options'));
  // A log is worth a try even if the files around it are spoilt, but not if it is of a newer format.
  await ProjectFolder.open(path, { readOnly: true, createIfMissing: false }).catch(
    (error: GroovelogError) => {
      if (error.code === 'unsupported' || !existsSync(join(path, DATA_FILE))) throw error;
    },
  );
  if (existsSync(join(newPath, DATA_FILE))) {
    throw new GroovelogError(
      'invalid_argument',
      `${quote(newPath)} is already a project; name a new one`,
    );
  }
  const folder = await realpath(path);
  return withDataFile(path, (file) => {
    const found = salvage(file);
    if (found.count === 0 && found.events !== 0) {
      throw new GroovelogError('io_error', `no event of ${quote(path)} is intact; all are lost`);
    }
    return filling(newPath, { name: '', email: '' }, (actor) => copy(found, folder, actor, pace));
  });
}

async function copy(
  { events, count, records }: Salvage,
  folder: string,
  actor: EditorActor,
  pace: Pace,
): Promise<Recovery> {
  const moved = (entry: Entry): Entry =>
    'path' in entry
      ? Object.freeze({ ...entry, path: relativePath(actor.path, absolutePath(folder, entry)) })
      : entry;
  let rebase: Rebase | undefined;
  const batch: LogEvent[] = [];
  const lost: EventRange[] = [];
  let [recovered, last] = [0, 0];
  const commit = async () => {
    await actor.submit(() => (state, record) => {
      rebase ??= new Rebase(state, record, moved);
      for (const event of batch.splice(0)) rebase.apply(event);
    });
    await pace.pause(recovered, count);
  };

  for (const [sequence, record] of records) {
    if (sequence > last + 1) addToRanges(lost, last + 1, sequence - 1);
    [recovered, last] = [recovered + 1, sequence];
    if (batch.push(decodeEvent(sequence, record)) === EVENTS_IN_COMMIT) await commit();
  }
  await commit();
  if (last < (events ?? 0)) addToRanges(lost, last + 1, events);
  return { recovered, lost, isEndKnown: events !== undefined };
}
