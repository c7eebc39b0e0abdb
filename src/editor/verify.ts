import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { JobOptions } from '../actors/job-pool.js';
import { GroovelogError } from '../errors.js';
import { decodeEvent } from '../events/codec.js';
import type { ReadEvent, Sequence } from '../events/events.js';
import { DATA_FILE, type DataFile } from '../events/lmdb/data-file.js';
import { type EventRange, inspect, nameRanges } from '../events/lmdb/inspect.js';
import { RecordReader } from '../events/lmdb/record-reader.js';
import { openDataFile } from '../events/log.js';
import { ProjectFolder } from '../events/project-folder.js';
import { fileError } from '../files/file-error.js';
import { Pace } from '../files/pace.js';
import { JOB_OPTIONS } from '../jobs/job-schemas.js';
import { misfit } from '../projections/consistency.js';
import { evolve, ProjectState } from '../projections/project.js';
import { filePath, parse } from '../validate.js';

/** What `verifyProject` found. */
export interface Verification {
  ok: boolean;
  /** How many events the log says that it has. */
  events: number;
  /** The events that cannot be read. */
  damaged: EventRange[];
  /** Everything that is wrong, one line each. */
  problems: string[];
}

/**
 * Checks every event's checksum and the file's structure, and then replays the whole log with no
 * snapshots to see that each event fits. It changes nothing, and may run beside a writer.
 */
export async function verifyProject(path: string, options: JobOptions = {}): Promise<Verification> {
  parse(filePath, path, 'the project');
  const pace = new Pace(parse(JOB_OPTIONS, options, 'verifyProject options'));
  await ProjectFolder.open(path, { readOnly: true, createIfMissing: false });
  if (!existsSync(join(path, DATA_FILE))) {
    return { ok: false, events: 0, damaged: [], problems: [`${DATA_FILE} is missing`] };
  }
  return withDataFile(path, async (file) => {
    const { events, damaged, fault } = inspect(file);
    const problems = damaged.map((range) => `${nameRanges([range])} cannot be read`);
    const unfit = await replay(file, (damaged[0]?.from ?? events + 1) - 1, pace);
    for (const problem of [fault, unfit]) if (problem) problems.push(problem);
    return { ok: problems.length === 0, events, damaged, problems };
  });
}

export async function withDataFile<T>(
  path: string,
  work: (file: DataFile) => Promise<T>,
): Promise<T> {
  const file = openDataFile(path);
  try {
    return await work(file);
  } catch (error) {
    throw error instanceof Error && 'syscall' in error
      ? fileError(error, 'read the log of', path)
      : error;
  } finally {
    file.close();
  }
}

async function replay(file: DataFile, last: Sequence, pace: Pace): Promise<string | undefined> {
  const reader = new RecordReader(file);
  const read: ReadEvent = (sequence) => {
    const record = reader.find(sequence);
    if (record) return decodeEvent(sequence, record);
    throw new GroovelogError(
      'io_error',
      `event ${sequence} was damaged while it was being verified`,
    );
  };
  const archive = { read, snapshotsOf: () => [] };
  for (const state = new ProjectState(); state.sequence < last;) {
    if (pace.isDue) await pace.pause(state.sequence, last);
    const event = read(state.sequence + 1);
    const problem = misfit(state, event);
    if (problem) return `event ${event.sequence} does not fit: ${problem}`;
    evolve(state, event, archive);
  }
  await pace.pause(last, last);
  return undefined;
}
