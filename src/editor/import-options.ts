import * as v from 'valibot';
import { jobFields, onWarning } from '../jobs/job-schemas.js';
import { fields, text } from '../validate.js';

/** What the imports take. */
export interface ImportOptions {
  /** For text with no byte-order mark. Without it, what is not Unicode is read as Windows-1252. */
  encoding?: string;
  /** Told of each thing that had to be guessed or left out. */
  onWarning?: (message: string) => void;
  /** Cancels the import, which then changes nothing. */
  signal?: AbortSignal;
}

export const IMPORT_OPTIONS = fields({
  encoding: v.optional(text(1, 100)),
  onWarning,
  signal: jobFields.signal,
});
