import * as v from 'valibot';
import { callback, fields, integer, oneOf, satisfying, text } from '../validate.js';
import type { Pairing } from './formats/midi/notes.js';
import { Problems } from './problems.js';

/** For a call that may have something to say. */
export interface WarningOptions {
  /** Told of each kind of thing that had to be guessed, changed or left out. */
  onWarning?: (message: string) => void;
}

/** How to read a score. */
export interface ParseScoreOptions extends WarningOptions {
  /** Of text with no byte-order mark, also inside a MIDI file. The default is detected. */
  encoding?: string;
  /** For MIDI: which sounding note of its key a note-off ends. The default is `first`. */
  pairing?: Pairing;
  /** For ABC: the tune's `X:` number. The default is the first tune. */
  tune?: number;
}

export const WARNING_OPTIONS = fields({
  onWarning: v.optional(callback<(message: string) => void>()),
});
export const READ_OPTIONS = fields({
  ...WARNING_OPTIONS.entries,
  encoding: v.optional(text(1, 100)),
  pairing: v.optional(oneOf('first', 'last', 'all')),
  tune: v.optional(integer(0)),
});

export const BYTES = v.pipe(
  satisfying<Uint8Array | ArrayBuffer>(
    'bytes',
    (value) => value instanceof Uint8Array || value instanceof ArrayBuffer,
  ),
  v.transform((bytes): Buffer =>
    'buffer' in bytes
      ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
      : Buffer.from(bytes),
  ),
);

export const TEXT_OR_BYTES = v.union([v.string(), BYTES], 'text or bytes');

/** The warnings are told even if `work` fails, since damage that was read past is often why. */
export function withProblems<T>(
  name: string,
  unit: 'line' | 'byte',
  { onWarning }: WarningOptions,
  work: (problems: Problems) => T,
): T {
  const problems = new Problems(name, unit);
  try {
    return work(problems);
  } finally {
    for (const warning of problems.warnings) onWarning?.(warning);
  }
}
