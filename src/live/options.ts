import * as v from 'valibot';
import { author } from '../editor/author.js';
import { GroovelogError } from '../errors.js';
import { jobFields } from '../jobs/job-schemas.js';
import type { PlayerOptions } from '../player/options.js';
import { fields, filePath, flag, integer, number, parse, text } from '../validate.js';
import { MAX_CODE, USUAL_SEED, USUAL_TIME_LIMIT_MS } from './limits.js';

type SoundOptions = Pick<
  PlayerOptions,
  | 'output'
  | 'device'
  | 'deviceSampleRate'
  | 'bufferFrames'
  | 'bufferCount'
  | 'soundFont'
  | 'tuning'
  | 'gainDb'
>;

/** What `LiveSession.open` takes. The options of its sound are a player's. */
export interface LiveSessionOptions extends SoundOptions {
  /** The default is that of the project's last evaluation, or else `alda`. */
  language?: string;
  /** The folder of the project that records it, which is made if it is missing. Without one, nothing is kept. */
  project?: string;
  author?: { name: string; email?: string };
  /** Decides every random number. The default is 1, and a project keeps the seed that it began with. */
  seed?: number;
  /** How long one evaluation may run. The default is 10,000. */
  timeLimitMs?: number;
  /** @internal A module to load in place of @julusian/midi. */
  midiDriver?: string;
}

/** Names a language for one call. */
export interface LanguageOptions {
  /** The default is the session's current one. */
  language?: string;
}

/** What `evaluate` takes. */
export interface EvaluateOptions extends LanguageOptions {
  /** Stops it, even in an endless loop. It then changes nothing. */
  signal?: AbortSignal;
  /** What errors call the code, such as a file's name. */
  source?: string;
  /** For code from the network: a language that is not sandboxed is refused, as are requests to the outputs. */
  remote?: boolean;
  /** Records the notes, and does not play them. */
  silent?: boolean;
  /** Starts the language afresh with this code, as one commit. */
  reset?: boolean;
}

const language = v.optional(text(1, 64));
const passed = v.optional(v.unknown());

export const runFields = {
  seed: v.optional(integer(0), USUAL_SEED),
  timeLimitMs: v.optional(number(1, 24 * 3_600_000), USUAL_TIME_LIMIT_MS),
};

export const SESSION_OPTIONS = fields({
  ...runFields,
  language,
  project: v.optional(filePath),
  author,
  midiDriver: v.optional(filePath),
  // The player checks these.
  output: passed,
  device: passed,
  deviceSampleRate: passed,
  bufferFrames: passed,
  bufferCount: passed,
  soundFont: passed,
  tuning: passed,
  gainDb: passed,
});

export const LANGUAGE_OPTIONS = fields({ language });

export const EVALUATE_OPTIONS = fields({
  language,
  signal: jobFields.signal,
  source: v.optional(text(1, 4096)),
  remote: v.optional(flag),
  silent: v.optional(flag),
  reset: v.optional(flag),
});

export function parseCode(code: unknown): string {
  const checked = parse(v.string('text'), code, 'the code');
  if (checked.length <= MAX_CODE) return checked.toWellFormed();
  throw new GroovelogError('out_of_range', `the code is over the limit of ${MAX_CODE} characters`);
}
