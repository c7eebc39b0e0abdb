// A scale as plain data, and the pitches that follow from it.
import * as v from 'valibot';
import { GroovelogError } from '../../errors.js';
import { fields, FINITE, integer, parse, satisfying } from '../../validate.js';

/** A tuning that repeats at some interval, as a Scala file gives one. */
export interface Scale {
  /** One line, which may be empty. */
  description: string;
  /** Of degrees 1 and up to degree 0, which is not listed. The last is the period, often 2. */
  ratios: number[];
}

/** A scale whose description may be left out. */
export type ScaleInput = Pick<Scale, 'ratios'> & Partial<Scale>;

/** Where a scale lies on the keyboard. */
export interface ScaleRoot {
  /** The MIDI key of degree 0. The default is 60. */
  rootKey?: number;
  /** In Hz. The default is that key's in equal temperament with A4 at 440. */
  rootFrequency?: number;
}

/** What `csoundTable` takes. */
export interface CsoundTableOptions {
  /** Of degree 0, in Hz. The default is middle C; 1 gives a table of ratios. */
  rootFrequency?: number;
  /** The table's number. The default is 1. */
  table?: number;
}

export const MAX_DEGREES = 1_000_000;
const [KEYS, MIDDLE_C, OCTAVE_CENTS] = [128, 60, 1200];

export const isPositive = (value: unknown): boolean =>
  typeof value === 'number' && value > 0 && value < Infinity;

const POSITIVE = satisfying<number>('a finite number above 0', isPositive);
const DEGREE = satisfying<number>('an integer', Number.isSafeInteger);
// Each ratio is checked as it is used, so that one degree costs the same in a scale of any size.
const SCALE = fields({
  description: v.optional(v.string('text')),
  ratios: satisfying<unknown[]>(
    `a list of up to ${MAX_DEGREES} ratios`,
    (value) => Array.isArray(value) && value.length <= MAX_DEGREES,
  ),
});
const ROOT_FREQUENCY = fields({ rootFrequency: v.optional(POSITIVE) });
const ROOT = fields({
  ...ROOT_FREQUENCY.entries,
  rootKey: v.optional(integer(0, KEYS - 1), MIDDLE_C),
});
const TABLE = fields({
  ...ROOT_FREQUENCY.entries,
  table: v.optional(integer(1, 2 ** 24), 1),
});

/** The frequency ratio of an interval: 1200 cents give 2. */
export function centsToRatio(cents: number): number {
  return held(ratioOfCents(parse(FINITE, cents, 'the cents')), `the ratio of ${cents} cents`);
}

export const ratioOfCents = (cents: number): number => 2 ** (cents / OCTAVE_CENTS);

/** The cents in a frequency ratio: 2 gives 1200. */
export function ratioToCents(ratio: number): number {
  return OCTAVE_CENTS * Math.log2(parse(POSITIVE, ratio, 'the ratio'));
}

/** The ratio of a degree to degree 0. Below 0 and above the last, the scale repeats at its period. */
export function scaleRatio(scale: ScaleInput, degree: number): number {
  const ratio = ratioAt(ratiosOf(scale), parse(DEGREE, degree, 'the degree'));
  return held(ratio, `the ratio of degree ${degree}`);
}

/** The frequency of a degree in Hz. By default, degree 0 is middle C. */
export function scaleFrequency(
  scale: ScaleInput,
  degree: number,
  options: Pick<ScaleRoot, 'rootFrequency'> = {},
): number {
  const { rootFrequency } = parse(ROOT_FREQUENCY, options, 'scaleFrequency options');
  return frequencyAt(ratiosOf(scale), parse(DEGREE, degree, 'the degree'), rootFrequency);
}

/** The frequency in Hz of each of the 128 MIDI keys, with one degree to a key. */
export function scaleFrequencies(scale: ScaleInput, options: ScaleRoot = {}): number[] {
  const ratios = ratiosOf(scale);
  const { rootKey, rootFrequency } = parse(ROOT, options, 'scaleFrequencies options');
  const root = rootFrequency ?? equalTempered(rootKey);
  return Array.from({ length: KEYS }, (_, key) => frequencyAt(ratios, key - rootKey, root));
}

/** A Csound `f` statement with the frequencies from degree 0 to the period, both included. */
export function csoundTable(scale: ScaleInput, options: CsoundTableOptions = {}): string {
  const ratios = ratiosOf(scale);
  const { rootFrequency, table } = parse(TABLE, options, 'csoundTable options');
  const length = ratios.length + 1;
  const values = Array.from({ length }, (_, degree) => {
    const frequency = frequencyAt(ratios, degree, rootFrequency);
    // Six decimals would leave a small value too few digits.
    return frequency < 1 ? frequency.toPrecision(7) : frequency.toFixed(6);
  });
  // Csound takes a negative size as it is, where it would make a guard point of a 9th or 17th value.
  const size = length > 1 && Number.isInteger(Math.log2(length)) ? length : -length;
  // GEN 2 copies its values, and with a minus sign does not scale them.
  return `f${table} 0 ${size} -2 ${values.join(' ')}`;
}

const equalTempered = (key: number) => 440 * 2 ** ((key - 69) / 12);

const ratiosOf = (scale: unknown) => parse(SCALE, scale, 'the scale').ratios;

function ratioAt(ratios: unknown[], degree: number): number {
  const { length } = ratios;
  if (degree === 0) return 1;
  if (length === 0) {
    const message = 'the scale has no degree but 0, and so no period to repeat at';
    throw new GroovelogError('invalid_argument', message);
  }
  const listed = (index: number) => parse(POSITIVE, ratios[index], `the scale: ratios[${index}]`);
  const periods = Math.floor(degree / length);
  const step = degree - periods * length;
  return listed(length - 1) ** periods * (step === 0 ? 1 : listed(step - 1));
}

function frequencyAt(ratios: unknown[], degree: number, root = equalTempered(MIDDLE_C)): number {
  return held(root * ratioAt(ratios, degree), `the frequency of degree ${degree}`);
}

function held(value: number, what: string): number {
  if (isPositive(value)) return value;
  const size = value === 0 ? 'small' : 'large';
  throw new GroovelogError('out_of_range', `${what} is too ${size} for a number to hold`);
}
