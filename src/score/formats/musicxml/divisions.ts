// Durations as quarter notes, and the ticks that can hold them all.
import { MAX_RESOLUTION } from '../../limits.js';
import { gcd } from '../../notation/units.js';
import type { Source } from '../../source.js';
import { printedLength } from './note.js';
import { numberIn } from './values.js';
import { EPSILON } from './written.js';
import type { Element } from './xml.js';

/** Quarter notes in one duration. */
const MAX_LENGTH = 2 ** 24;
/** For a score whose times no resolution holds exactly. It divides by all of 1 to 10, and by 128. */
const ROUNDED_RESOLUTION = 40_320;
const MAX_FACTOR = 100_000;

const isWhole = (value: number) => Math.abs(value - Math.round(value)) < 1e-6;

/** The fewest ticks in a quarter note that make every length whole. */
export class Grid {
  resolution = 1;
  isExact = true;

  /** Makes room for one step of a `<divisions>`. */
  admitDivisions(divisions: number): void {
    if (Number.isInteger(divisions)) this.#refine(divisions / gcd(divisions, this.resolution));
  }

  /** Makes room for a length in quarter notes. */
  admit(length: number): void {
    if (!this.isExact) return;
    const ticks = length * this.resolution;
    let factor = 1;
    while (factor <= MAX_FACTOR && !isWhole(ticks * factor)) factor++;
    this.#refine(factor > MAX_FACTOR ? Infinity : factor);
  }

  #refine(factor: number): void {
    this.isExact &&= this.resolution * factor <= MAX_RESOLUTION;
    this.resolution = this.isExact ? this.resolution * factor : ROUNDED_RESOLUTION;
  }
}

/** The unit of one part's durations, which may change anywhere. */
export class Divisions {
  readonly #grid: Grid;
  readonly #source: Source;
  #perQuarter: number | undefined;

  constructor(grid: Grid, source: Source) {
    this.#grid = grid;
    this.#source = source;
  }

  read(attributes: Element): void {
    const divisions = numberIn(attributes, 'divisions', this.#source);
    if (divisions === undefined) return;
    if (divisions <= 0)
      throw this.#source.error(
        '<divisions> must be above 0',
        attributes.child('divisions')!.offset,
      );
    this.#perQuarter = divisions;
    this.#grid.admitDivisions(divisions);
  }

  /** They differ for a tuplet whose duration was rounded. `usual` is for a note that says nothing. */
  lengthsOf(note: Element, usual: number | undefined): [stated: number, length: number] {
    const stated = this.durationOf(note);
    if (stated !== undefined && !note.child('time-modification')) return [stated, stated];
    const printed = printedLength(note);
    if (stated !== undefined) {
      const steps = Math.abs(stated - (printed ?? Infinity)) * this.#perQuarter!;
      if (steps > 1 - EPSILON) return [stated, stated];
    }
    const length = printed ?? usual;
    if (length === undefined) throw this.#source.error('<note> has no <duration>', note.offset);
    this.#grid.admit(this.#limited(length, note));
    return [stated ?? length, length];
  }

  durationOf(element: Element): number | undefined {
    const length = this.#quarters(element, 'duration');
    if (length === undefined) return undefined;
    if (length < 0)
      throw this.#source.error('<duration> is negative', element.child('duration')!.offset);
    this.#grid.admit(length);
    return length;
  }

  /** It is rounded to a tick in the end, since it only nudges a mark. */
  offsetOf(element: Element): number {
    return this.#quarters(element, 'offset') ?? 0;
  }

  #quarters(element: Element, name: string): number | undefined {
    const steps = numberIn(element, name, this.#source);
    if (steps === undefined) return undefined;
    if (this.#perQuarter === undefined)
      this.#source.warn('no <divisions> is given, so 1 is a quarter note', element.offset);
    return this.#limited(steps / (this.#perQuarter ??= 1), element);
  }

  #limited(length: number, { name, offset }: Element): number {
    if (Math.abs(length) <= MAX_LENGTH) return length;
    const cause = `<${name}> spans more than the limit of ${MAX_LENGTH} quarter notes`;
    throw this.#source.error(cause, offset, 'out_of_range');
  }
}
