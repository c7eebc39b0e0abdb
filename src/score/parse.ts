// From bytes or text to scores.
import { isUtf8 } from 'node:buffer';
import { basename } from 'node:path';
import * as v from 'valibot';
import { GroovelogError } from '../errors.js';
import { decodeText, iconv } from '../files/text.js';
import { oneOf, parse } from '../validate.js';
import type { OnTune } from './formats/abc/read.js';
import { readMidi } from './formats/midi/read.js';
import { scoreOfMidi } from './formats/midi/to-score.js';
import { unpackMxl } from './formats/musicxml/archive.js';
import { detectFormat, isMidi, SCORE_FORMATS, type ScoreFormat } from './formats/names.js';
import { TEXT_FORMATS } from './formats/table.js';
import { MAX_BYTES } from './limits.js';
import { sortLists } from './make.js';
import type { Score } from './model.js';
import {
  BYTES,
  type ParseScoreOptions,
  READ_OPTIONS,
  TEXT_OR_BYTES,
  withProblems,
} from './options.js';
import { Source } from './source.js';

type Input = string | Uint8Array | ArrayBuffer;

export const FORMAT = oneOf(...SCORE_FORMATS);

/** Reads a score. With no format, its content tells. Of an ABC book it gives one tune. */
export function parseScore(
  input: Input,
  format?: ScoreFormat,
  options: ParseScoreOptions = {},
): Score {
  return parseChecked(input, format, options, false)[0]!;
}

/** Reads every tune of an ABC book. Any other format gives its one score. */
export function parseScores(
  input: Input,
  format?: ScoreFormat,
  options: ParseScoreOptions = {},
): Score[] {
  return parseChecked(input, format, options, true);
}

function parseChecked(
  input: unknown,
  format: unknown,
  options: unknown,
  wantsAll: boolean,
): Score[] {
  return scoresIn(parse(TEXT_OR_BYTES, input, 'the score'), {
    ...parse(READ_OPTIONS, options, 'parseScore options'),
    format: parse(v.optional(FORMAT), format, 'the format'),
    name: 'the score',
    wantsAll,
  });
}

export interface Reading extends ParseScoreOptions {
  format?: ScoreFormat;
  /** What messages call it. */
  name: string;
  path?: string;
  wantsAll: boolean;
  onTune?: OnTune;
}

export function scoresIn(input: string | Buffer, reading: Reading): Score[] {
  const { name, tune } = reading;
  const refuse = (why: string) => new GroovelogError('unsupported', `${name} ${why}`);
  if (input.length > MAX_BYTES)
    throw new GroovelogError('out_of_range', `${name} is larger than 256 MiB`);
  const detected = detectFormat(
    typeof input === 'string' ? Buffer.from(input) : input,
    reading.path,
  );
  // The two kinds of MusicXML are told apart by their content, whichever was named.
  const isXml = (format?: ScoreFormat) => format === 'musicxml' || format === 'mxl';
  const format = isXml(reading.format) && isXml(detected) ? detected : (reading.format ?? detected);
  if (format === undefined) throw refuse('is not MIDI, MusicXML, ABC, Alda, JSON or YAML');
  if (typeof input === 'string' && (isMidi(format) || format === 'mxl')) {
    throw new GroovelogError(
      'invalid_argument',
      `${name} must be bytes and not text, to be read as ${format}`,
    );
  }
  return withProblems(name, isMidi(format) ? 'byte' : 'line', reading, (problems) => {
    if (isMidi(format))
      return [
        noteSource(
          scoreOfMidi(readMidi(input as Buffer, problems), reading, problems),
          'midi',
          reading,
        ),
      ];
    const kind = format === 'mxl' ? 'musicxml' : format;
    const { read, readAll } = TEXT_FORMATS[kind];
    if (!read) throw refuse('is MidicaPL, which groovelog writes but does not read');
    const content = format === 'mxl' ? v.parse(BYTES, unpackMxl(input as Buffer, problems)) : input;
    const source = new Source(
      typeof content === 'string' ? content : textOf(content, reading),
      name,
      problems,
    );
    const scores =
      reading.wantsAll && readAll && tune === undefined
        ? readAll(source, reading.onTune)
        : [read(source, tune)];
    // JSON and YAML say for themselves where they came from.
    if (kind === 'json' || kind === 'yaml') return scores;
    return scores.map((score) => noteSource(sortLists(score), kind, reading));
  });
}

function noteSource(score: Score, format: ScoreFormat, { path }: Reading): Score {
  if (path !== undefined) score.metadata.sourceFilename = basename(path);
  score.metadata.sourceFormat = format;
  return score;
}

/** XML and ABC can name their encoding. That is believed of bytes that are not UTF-8, unless it names Unicode. */
function textOf(bytes: Buffer, { name, encoding, onWarning }: Reading): string {
  const head = isUtf8(bytes) ? '' : bytes.toString('latin1', 0, 1024);
  const [, declared] =
    /(?:^<\?xml[^>]*encoding\s*=\s*["']|^(?:%%|I:)abc-charset[ \t]+)(?!utf)([\w.-]+)/im.exec(
      head,
    ) ?? [];
  return decodeText(bytes, name, {
    encoding: encoding ?? (declared && iconv().encodingExists(declared) ? declared : undefined),
    onWarning,
  });
}
