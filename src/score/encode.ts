import { TEXT_FORMATS } from './formats/table.js';
import { Problems } from './problems.js';
import { checkScore, type ScoreInput } from './validate.js';

export function formatScore(
  score: ScoreInput,
  format: keyof typeof TEXT_FORMATS,
  options: { onWarning?: (message: string) => void } = {},
): string {
  const problems = new Problems('the score', 'line');
  const text = TEXT_FORMATS[format].write(checkScore(score), problems);
  for (const warning of problems.warnings) options.onWarning?.(warning);
  return text;
}
