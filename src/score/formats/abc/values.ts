// The values of the M:, L: and Q: fields.
import { quote } from '../../../errors.js';
import { MAX_METRE, MAX_QPM, MIN_QPM } from '../../limits.js';
import type { Source } from '../../source.js';
import { numberOf } from './limits.js';
import { barLength, type Metre, type Passage, type Quarters } from './written.js';

/** Free metre gives none. One that cannot be read leaves the metre as it was. */
export function readMetre(
  { text, offset }: Passage,
  before: Metre | undefined,
  source: Source,
): Metre | undefined {
  if (/^(?:none)?$/i.test(text)) return undefined;
  if (/^C\|/i.test(text)) return { numerator: 2, denominator: 2 };
  if (/^C(?![a-z])/i.test(text)) return { numerator: 4, denominator: 4 };
  const [, beats, below] = /^([\d+() ]{1,200})\/ *(\d+)/.exec(text) ?? [];
  if (beats === undefined) {
    source.warn(`the metre ${quote(text)} was not understood, and was left out`, offset);
    return before;
  }
  const numerator = beats.split(/\D+/).reduce((sum, each) => sum + Number(each), 0);
  const denominator = Number(below);
  if (Math.min(numerator, denominator) < 1 || Math.max(numerator, denominator) > MAX_METRE)
    throw source.error(`a metre needs numbers from 1 to ${MAX_METRE}, not ${quote(text)}`, offset);
  return { numerator, denominator };
}

/** The unit of a tune that has no L: field. */
export const usualUnit = (metre: Metre | undefined): Quarters =>
  barLength(metre) < 3 ? 0.25 : 0.5;

export function readUnit({ text, offset }: Passage, source: Source): Quarters {
  const [, above = '0', below = '1'] = /^(\d+)(?: *\/ *(\d+))?/.exec(text) ?? [];
  const unit = (4 * numberOf(above, source, offset)) / numberOf(below, source, offset);
  if (unit > 0 && unit < Infinity) return unit;
  throw source.error(`expected a unit length such as 1/8, not ${quote(text)}`, offset);
}

/** A Q: field may have words, a speed, or both. */
export function readTempo(
  { text, offset }: Passage,
  unit: Quarters,
  source: Source,
): { words: string; qpm: number | undefined } {
  const pieces = text.split('"');
  const words = pieces.filter((_, i) => i % 2 === 1).join(' ');
  const speed = pieces.filter((_, i) => i % 2 === 0).join(' ');
  if (speed.trim() === '') return { words, qpm: undefined };

  const equals = speed.indexOf('=');
  const beat = equals < 0 ? 1 : beatOf(speed.slice(0, equals).trim(), unit);
  const count = /^\s*(?:ca?\.? ?)?(\d+(?:\.\d+)?)(?![\d/])/.exec(speed.slice(equals + 1))?.[1];
  const qpm = beat * Number(count);
  if (qpm >= MIN_QPM && qpm <= MAX_QPM) return { words, qpm };
  source.warn(`the tempo ${quote(text)} was not understood, and was left out`, offset);
  return { words, qpm: undefined };
}

/** `1/4 3/8` is their sum. The old `C3` and `L` count units. */
function beatOf(text: string, unit: Quarters): Quarters {
  const old = /^[A-GL](\d*)(?:\/(\d+))?$/i.exec(text);
  if (old) return (unit * Number(old[1] || 1)) / Number(old[2] ?? 1);
  return text.split(/[\s+]+/).reduce((sum, each) => {
    const [above, below = 1] = each.split('/');
    return sum + (4 * Number(above)) / Number(below);
  }, 0);
}
