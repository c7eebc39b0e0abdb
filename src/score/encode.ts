// From a score to bytes or text.
import { parse } from '../validate.js';
import { midiOfScore } from './formats/midi/from-score.js';
import { asKaraoke } from './formats/midi/karaoke.js';
import { wrapInRiff, writeMidi } from './formats/midi/write.js';
import { packMxl } from './formats/musicxml/archive.js';
import { type BinaryFormat, isMidi, type ScoreFormat } from './formats/names.js';
import { TEXT_FORMATS } from './formats/table.js';
import type { Score } from './model.js';
import { WARNING_OPTIONS, type WarningOptions, withProblems } from './options.js';
import { FORMAT } from './parse.js';
import type { Problems } from './problems.js';
import { checkScore, type ScoreInput } from './validate.js';

/** Gives a score in a format: bytes for MIDI and `mxl`, and otherwise text. `onWarning` hears what the format cannot hold. */
export function formatScore<Format extends ScoreFormat>(
  score: ScoreInput,
  format: Format,
  options?: WarningOptions,
): Format extends BinaryFormat ? Uint8Array : string;
export function formatScore(
  score: ScoreInput,
  format: ScoreFormat,
  options: WarningOptions = {},
): Uint8Array | string {
  parse(FORMAT, format, 'the format');
  const checked = parse(WARNING_OPTIONS, options, 'formatScore options');
  return withProblems('the score', 'line', checked, (problems) =>
    encodeScore(checkScore(score), format, problems),
  );
}

export function encodeScore(
  score: Score,
  format: ScoreFormat,
  problems: Problems,
): Uint8Array | string {
  if (format === 'mxl') return packMxl(TEXT_FORMATS.musicxml.write(score, problems));
  if (!isMidi(format)) return TEXT_FORMATS[format].write(score, problems);
  const bytes = writeMidi(
    midiOfScore(format === 'kar' ? asKaraoke(score) : score, problems),
    problems,
  );
  return format === 'rmi' ? wrapInRiff(bytes) : bytes;
}
