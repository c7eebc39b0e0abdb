// Keys, metres and transpositions.
import { MAX_METRE } from '../../limits.js';
import type { Source } from '../../source.js';
import { fifthsOf, toSemitones } from './spelling.js';
import { numberIn, settingOf, toNumber } from './values.js';
import type { Mark, Metre } from './written.js';
import type { Element } from './xml.js';

const SHARPS = ['F', 'C', 'G', 'D', 'A', 'E', 'B'];
/** Characters in the name of a mode. */
const MAX_MODE = 64;

export function readKey(key: Element, source: Source): Mark {
  const mode = key.child('mode')?.text.toLowerCase();
  const fifths = settingOf(key, 'fifths', [-100, 100], source) ?? countAccidentals(key);
  if (fifths === undefined)
    source.warn('a key signature that is not traditional was read as an empty one', key.offset);
  return {
    kind: 'key',
    fifths: Math.round(fifths ?? 0) + 0,
    mode: mode && mode !== 'none' && mode.length <= MAX_MODE ? mode : undefined,
  };
}

/** Of a key that lists its accidentals, if they are those of a traditional one. */
function countAccidentals(key: Element): number | undefined {
  const steps = new Set(key.all('key-step').map(({ text }) => text));
  const alters = key.all('key-alter').map(({ text }) => toNumber(text));
  const isKey = (order: string[], alter: number) =>
    steps.size <= order.length &&
    order.slice(0, steps.size).every((step) => steps.has(step)) &&
    alters.every((each) => each === alter);
  if (isKey(SHARPS, 1)) return steps.size;
  return isKey(SHARPS.toReversed(), -1) ? -steps.size : undefined;
}

/** A composite such as 3+2/8 or 2/4 + 3/8 is its sum. Music without a metre gives none. */
export function readMetre(time: Element, source: Source): Metre | undefined {
  if (time.child('senza-misura')) return undefined;
  const units = time.all('beat-type').map(({ text }) => toNumber(text) ?? NaN);
  const counts = time
    .all('beats')
    .map(({ text }) => text.split('+').reduce((sum, term) => sum + (toNumber(term) ?? NaN), 0));
  const wholes = counts.reduce((sum, count, i) => sum + count / (units[i] ?? NaN), 0);
  const finest = units.reduce((a, b) => Math.max(a, b), 0);

  for (let factor = 1; factor <= 64 && Number.isInteger(finest); factor++) {
    const denominator = finest * factor;
    const numerator = Math.round(wholes * denominator);
    const fits = [numerator, denominator].every((each) => each >= 1 && each <= MAX_METRE);
    if (fits && Math.abs(numerator - wholes * denominator) < 1e-9)
      return { numerator, denominator };
  }
  source.warn('a time signature that is not a fraction was left out', time.offset);
  return undefined;
}

export function readTranspose(element: Element, source: Source): Mark {
  const chromatic = numberIn(element, 'chromatic', source) ?? 0;
  const octaves = Math.round(numberIn(element, 'octave-change', source) ?? 0);
  const semitones = toSemitones(chromatic);
  if (Math.abs(semitones) > 127 || Math.abs(octaves) > 10)
    throw source.error('<transpose> goes further than any pitch', element.offset);
  if (semitones !== chromatic) source.warn('a microtone was rounded to a semitone', element.offset);

  // The letters are optional, and some programs write 0 for any interval.
  const stated = Math.round(numberIn(element, 'diatonic', source) ?? NaN);
  const isSound = Math.abs(fifthsOf({ letters: stated, semitones })) <= 12;
  const letters = isSound ? stated : Math.round((semitones * 7) / 12);
  const double = element.child('double');
  return {
    kind: 'transpose',
    staff: element.attributes.number?.trim(),
    interval: { letters: letters + 7 * octaves, semitones: semitones + 12 * octaves },
    doubling: !double ? 0 : double.attributes.above === 'yes' ? 1 : -1,
  };
}
