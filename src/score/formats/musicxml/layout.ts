// Lines the parts up on one written timeline of ticks, cut into bars with their signs.
import { lastAtOrBelow } from '../../../time/search.js';
import type { Ticks } from '../../model.js';
import type { Source } from '../../source.js';
import type { BarSigns } from '../unfold.js';
import type { Grid } from './divisions.js';
import { putSigns } from './put-signs.js';
import type { Measure, Placed, WrittenPart } from './written.js';

/** A measure, or a piece of one that a repeat sign divides. */
export interface Bar extends BarSigns {
  start: Ticks;
  length: Ticks;
  startsMeasure: boolean;
  /** Of its measure in the source. */
  offset: number;
}

/** A place on the timeline. What stands at the end of a bar is played with that bar. */
export interface Spot {
  bar: number;
  tick: Ticks;
}

export class Layout {
  readonly resolution: number;
  readonly bars: Bar[];
  /** For each measure's part, the start of each of its measures and then the end of the last. */
  readonly #starts = new Map<Measure, Ticks[]>();
  readonly #cuts: Ticks[];

  constructor(parts: readonly WrittenPart[], grid: Grid, source: Source) {
    // Each measure of a part is played with the same measure of the others, unless it says otherwise.
    const areFree = parts.some(({ measures }) => measures.some((each) => each.isIndependent));
    const groups = areFree ? parts.map((part) => [part]) : [parts];
    const lengths = groups.map((group) => columnsOf(group).map(lengthOf));
    for (const length of lengths.flat()) grid.admit(length);
    if (!grid.isExact) source.warn(`times were rounded to 1/${grid.resolution} of a quarter note`);
    this.resolution = grid.resolution;

    let end = 0;
    for (const [i, group] of groups.entries()) {
      const starts = [0];
      for (const length of lengths[i]!)
        starts.push(starts.at(-1)! + Math.max(1, this.ticks(length)));
      for (const { measures } of group) for (const each of measures) this.#starts.set(each, starts);
      end = Math.max(end, starts.at(-1)!);
    }

    const lead = parts.reduce((a, b) =>
      b.measures.length > a.measures.length && !areFree ? b : a,
    );
    if (!areFree && parts.some(({ measures }) => measures.length < lead.measures.length))
      source.warn('the parts have different numbers of measures');
    const starts = this.#starts.get(lead.measures[0]!) ?? [0];
    const posts = parts.flatMap((part) =>
      part.signposts.map((post) => ({ ...post, tick: this.#tickOf(post) })),
    );
    this.#cuts = [...new Set([...starts, ...posts.map(({ tick }) => tick)])]
      .filter((tick) => tick < end)
      .sort((a, b) => a - b);
    this.bars = this.#cuts.map((start, i) => {
      const measure = lastAtOrBelow(starts, start);
      const length = (this.#cuts[i + 1] ?? end) - start;
      const offset = lead.measures[measure]?.offset ?? 0;
      return { start, length, startsMeasure: starts[measure] === start, offset };
    });

    const placed = posts.flatMap(({ tick, side, signs, isPrinted = false }) => {
      if (tick === (side === 'start' ? end : 0)) return [];
      return {
        bar: lastAtOrBelow(this.#cuts, side === 'start' ? tick : tick - 1),
        signs,
        isPrinted,
      };
    });
    putSigns(this.bars, placed);
  }

  ticks(quarters: number): Ticks {
    return Math.round(quarters * this.resolution);
  }

  spotOf(placed: Placed): Spot {
    const tick = this.#tickOf(placed);
    const end = this.#starts.get(placed.measure)![placed.measure.index + 1]!;
    return { bar: lastAtOrBelow(this.#cuts, Math.min(tick, end - 1)), tick };
  }

  #tickOf({ measure, at }: Placed): Ticks {
    const starts = this.#starts.get(measure)!;
    return Math.min(starts[measure.index]! + this.ticks(at), starts[measure.index + 1]!);
  }
}

function columnsOf(parts: readonly WrittenPart[]): Measure[][] {
  const columns: Measure[][] = [];
  for (const { measures } of parts)
    for (const [i, measure] of measures.entries()) (columns[i] ??= []).push(measure);
  return columns;
}

/** A bar is as long as its longest part, whether or not that fills the metre. */
function lengthOf(column: readonly Measure[]): number {
  const longest = (of: (measure: Measure) => number) =>
    column.reduce((most, measure) => Math.max(most, of(measure)), 0);
  const isImplicit = column.some((measure) => measure.isImplicit);
  const filled = longest(({ length }) => length);
  if (filled > 0 && isImplicit) return filled;
  if (filled > 0)
    return Math.max(
      filled,
      longest(({ rest, nominal = rest }) => Math.min(rest, nominal)),
    );
  // Some programs give a bar's rest the duration of a whole note in any metre.
  const rests = longest(({ rest, nominal = rest }) => (rest === 4 && !isImplicit ? nominal : rest));
  return rests || longest(({ nominal = 4 }) => nominal);
}
