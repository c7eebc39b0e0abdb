import { decodeText } from '../files/text.js';
import { unpackMxl } from './formats/musicxml/archive.js';
import { TEXT_FORMATS } from './formats/table.js';
import { sortLists } from './make.js';
import type { Score } from './model.js';
import { Problems } from './problems.js';
import { Source } from './source.js';

type Options = { onWarning?: (message: string) => void; tune?: number };

function sourceOf(input: string | Uint8Array, format: string) {
  const problems = new Problems('the score', 'line');
  const bytes = format === 'mxl' ? unpackMxl(input as Uint8Array, problems) : input;
  return new Source(
    typeof bytes === 'string' ? bytes : decodeText(Buffer.from(bytes), 'the score', {}),
    'the score',
    problems,
  );
}

export function parseScore(
  input: string | Uint8Array,
  format: 'abc' | 'alda' | 'musicxml' | 'mxl',
  options: Options = {},
): Score {
  const source = sourceOf(input, format);
  const score = TEXT_FORMATS[format === 'mxl' ? 'musicxml' : format].read(source, options.tune);
  for (const warning of source.problems.warnings) options.onWarning?.(warning);
  return sortLists(score);
}

export function parseScores(
  input: string | Uint8Array,
  format: 'abc',
  options: Options = {},
): Score[] {
  const source = sourceOf(input, format);
  const scores = TEXT_FORMATS[format].readAll(source);
  for (const warning of source.problems.warnings) options.onWarning?.(warning);
  return scores.map(sortLists);
}
