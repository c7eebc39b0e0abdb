// The schemas of options that several calls share.
import * as v from 'valibot';
import type { JobOptions } from '../actors/job-pool.js';
import { callback, fields, integer, satisfying } from '../validate.js';

export const jobFields = {
  signal: v.optional(satisfying<AbortSignal>('an AbortSignal', (s) => s instanceof AbortSignal)),
  onProgress: v.optional(callback<NonNullable<JobOptions['onProgress']>>()),
};
export const JOB_OPTIONS = fields(jobFields);
export const onWarning = v.optional(callback<(message: string) => void>());
export const workerThreadCount = v.optional(integer(0));
