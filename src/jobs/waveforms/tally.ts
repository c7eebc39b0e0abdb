import { join } from 'node:path';
import type { GroovelogError } from '../../errors.js';
import type { FileOutcome } from './file-job.js';
import { outputsOf } from './outputs.js';
import type { Settings } from './settings.js';

/** What became of one audio file. */
export interface WaveformResult {
  input: string;
  /** `skipped` means that all its outputs were up to date. */
  status: 'made' | 'skipped' | 'failed';
  /** Their paths; none if it failed. */
  outputs: string[];
  /** Of damage or an early end. What could be decoded was drawn. */
  warnings: string[];
  /** Why it failed. */
  error?: GroovelogError;
}

/** How many files a batch made, found up to date and failed on. */
export interface WaveformSummary {
  made: number;
  skipped: number;
  failed: number;
  /** The first thousand. `onResult` is told of them all. */
  failures: { input: string; error: GroovelogError }[];
}

const MAX_FAILURES = 1000;

export const emptySummary = (): WaveformSummary => ({
  made: 0,
  skipped: 0,
  failed: 0,
  failures: [],
});

export function count<Status extends string>(
  summary: NoInfer<Record<Status, number>> & Pick<WaveformSummary, 'failures'>,
  { input, status, error }: { input: string; status: Status; error?: GroovelogError },
): void {
  (summary as Record<Status, number>)[status]++;
  if (error && summary.failures.length < MAX_FAILURES) summary.failures.push({ input, error });
}

export function success(
  {
    input,
    name,
    folder,
    settings,
  }: { input: string; name: string; folder: string; settings: Settings },
  { status, warnings }: FileOutcome,
): WaveformResult {
  const outputs = Array.from(outputsOf(settings).keys(), (suffix) => join(folder, name + suffix));
  return { input, status, outputs, warnings };
}

export function failure(input: string, error: GroovelogError): WaveformResult {
  return { input, status: 'failed', outputs: [], warnings: [], error };
}
