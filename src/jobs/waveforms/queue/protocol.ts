// What a batch and its workers tell each other through BullMQ. Only paths travel, never audio.
import { isAbsolute } from 'node:path';
import * as v from 'valibot';
import type { ErrorCode } from '../../../errors.js';
import { fields, filePath, flag, satisfying, type Schema } from '../../../validate.js';
import type { FileJob, FileOutcome } from '../file-job.js';
import { SETTINGS } from '../settings.js';

export const QUEUE_NAME = 'groovelog-waveforms';
/** It names the job's form, so that a worker can refuse one from a later version. */
export const JOB_NAME = 'file-1';

/** Tries at a job that fails for a reason other than its file. */
export const ATTEMPTS = 3;

/** A failure is a reply too. A job itself fails only when its workers keep dying. */
export type Reply = FileOutcome | { code: ErrorCode; message: string };

const absolutePath = v.pipe(
  filePath,
  v.check((path) => isAbsolute(path), 'an absolute path'),
);

export const FILE_JOB: Schema<FileJob> = fields({
  source: absolutePath,
  input: filePath,
  folder: absolutePath,
  name: satisfying<string>(
    'a path within the folder',
    (name) => typeof name === 'string' && name.split(/[/\\]/).every((part) => part !== '..'),
  ),
  settings: SETTINGS,
  force: flag,
  isCopy: flag,
});
