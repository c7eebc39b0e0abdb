// Numbers as MusicXML writes them.
import { quote } from '../../../errors.js';
import type { Source } from '../../source.js';
import type { Element } from './xml.js';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
/** The highest pass that an ending or `time-only` may name. */
const MAX_PASS = 99;

// prettier-ignore
const NOTE_TYPES = [
  '1024th', '512th', '256th', '128th', '64th', '32nd', '16th',
  'eighth', 'quarter', 'half', 'whole', 'breve', 'long', 'maxima',
];

export function toNumber(text: string | undefined): number | undefined {
  const value = text !== undefined && DECIMAL.test(text.trim()) ? Number(text) : NaN;
  return Number.isFinite(value) ? value + 0 : undefined;
}

/** A child's number, without which the notes would be wrong. An empty child is as none. */
export function numberIn(parent: Element, name: string, source: Source): number | undefined {
  const child = parent.child(name);
  if (!child?.text) return undefined;
  const value = toNumber(child.text);
  if (value !== undefined) return value;
  throw source.error(`<${name}> must be a number, not ${quote(child.text)}`, child.offset);
}

/** A number that the music can do without, from an attribute or else a child of that name. */
export function settingOf(
  element: Element,
  name: string,
  [least, most]: readonly [number, number],
  source: Source,
): number | undefined {
  const text = element.attributes[name] ?? element.child(name)?.text;
  if (!text) return undefined;
  const value = toNumber(text);
  if (value !== undefined && value >= least && value <= most) return value;
  source.warn(`a ${name} that is not from ${least} to ${most} was left out`, element.offset);
  return undefined;
}

/** A list such as `1, 2`, or as people write it over an ending: `1.-3.` */
export function toPasses(text: string | undefined): number[] | undefined {
  if (!text) return undefined;
  const passes = new Set<number>();
  let isRange = false;
  let last = 0;
  for (const [word] of text.slice(0, 5 * MAX_PASS).matchAll(/\d+|[-–]/g)) {
    const pass = Number(word);
    if (pass >= 1 && pass <= MAX_PASS) {
      if (isRange) while (++last < pass) passes.add(last);
      passes.add((last = pass));
    }
    isRange = Number.isNaN(pass) && last > 0;
  }
  return passes.size > 0 ? [...passes] : undefined;
}

/** The quarter notes in a type of note such as `eighth`. */
export function lengthOfType(type: string | undefined, dots: number): number | undefined {
  const index = NOTE_TYPES.indexOf(type ?? '');
  return index < 0 ? undefined : 2 ** (index - NOTE_TYPES.indexOf('quarter')) * (2 - 2 ** -dots);
}

export const toSevenBits = (value: number): number => Math.max(0, Math.min(127, Math.round(value)));

/** MusicXML gives loudness as a percentage of forte, which is a velocity of 90. */
export function toVelocity(percent: string | undefined): number | undefined {
  const value = toNumber(percent);
  return value === undefined || value < 0 ? undefined : toSevenBits(value * 0.9);
}
