// The order in which written bars are played. Nothing here knows of a format.
import { findRepeats, type Repeat, type RepeatSigns } from './repeats.js';

/** Bars in a score, after its repeats are expanded. A symphony has one or two thousand. */
export const MAX_PLAYED_BARS = 500_000;

/** The signs on one written bar. A name pairs a jump with its target; `''` will do where there is one pair. */
export interface BarSigns extends RepeatSigns {
  /** A target at its start. */
  segno?: string;
  coda?: string;
  /** At its end, and taken once, when its repeats are done. */
  daCapo?: boolean;
  dalSegno?: string;
  /** At its end, and heeded only on the way back from a D.C. or D.S. */
  toCoda?: string;
  fine?: boolean;
  /** The passes on which its jump or fine is taken, in place of those rules. */
  jumpPasses?: readonly number[];
}

export interface PlayedBar {
  /** Of the written bar. */
  index: number;
  /** Which time this is that the bar is played, from 1. An ending has the pass of the bar before the endings. */
  pass: number;
}

/** How a reader names the place of a bar. */
export interface BarFaults {
  warn(cause: string, index: number): void;
  /** The error for a limit that is passed, whose code is `out_of_range`. */
  tooLong(cause: string, index: number): Error;
}

/**
 * Expands repeats and jumps. After a D.C. or D.S., music that was heard is played without its repeats and
 * with its last endings. A sign in the middle of a bar needs that bar given as two.
 */
export function unfold(bars: readonly BarSigns[], faults: BarFaults): PlayedBar[] {
  const route = new Route(bars, faults);
  const played: PlayedBar[] = [];
  for (let bar = route.enter(0); bar; bar = route.enter(route.after(bar))) {
    if (Math.max(played.push(bar), route.skips) > MAX_PLAYED_BARS)
      throw faults.tooLong(
        `it plays more than the limit of ${MAX_PLAYED_BARS} bars, with its repeats`,
        bar.index,
      );
  }
  const unplayed = route.visits.indexOf(0);
  if (unplayed >= 0) faults.warn('the repeats and jumps never reach this bar', unplayed);
  return played;
}

class Route {
  readonly visits: Uint32Array;
  /** How often endings were passed over, which is work even where it plays nothing. */
  skips = 0;
  readonly #bars: readonly BarSigns[];
  readonly #faults: BarFaults;
  /** The innermost repeat around each bar. */
  readonly #repeats: readonly (Repeat | undefined)[];
  /** Of the repeats that are under way. One that is missing is on its first. */
  readonly #passes = new Map<Repeat, number>();
  readonly #targets: ReadonlyMap<number, number>;
  readonly #jumped = new Set<number>();
  readonly #leftForCoda = new Set<number>();
  /** The bar of the last D.C. or D.S., until a coda is reached. */
  #returnedFrom = -1;

  constructor(bars: readonly BarSigns[], faults: BarFaults) {
    this.visits = new Uint32Array(bars.length);
    this.#bars = bars;
    this.#faults = faults;
    const leaves = ({ daCapo, dalSegno }: BarSigns) => Boolean(daCapo) || dalSegno !== undefined;
    this.#repeats = findRepeats(bars, leaves, (cause, index) => faults.warn(cause, index));
    this.#targets = findTargets(bars);
  }

  /** The bar that is played on coming to this one, which may be an ending of another pass. */
  enter(start: number): PlayedBar | undefined {
    let index = start;
    for (let repeat; (repeat = this.#forkAt(index));) {
      const chosen = repeat.endings.get(this.#passOf(repeat)) ?? repeat.exit;
      if (chosen > repeat.end) this.#finish(repeat);
      if (chosen === index) break;
      index = chosen;
      this.skips++;
    }
    if (index >= this.#bars.length) return undefined;
    const visit = ++this.visits[index]!;
    const fork = this.#repeats[index]?.endingsStart ?? Infinity;
    return { index, pass: index >= fork ? Math.max(visit, this.visits[fork - 1] ?? 0) : visit };
  }

  /** Where to go from the end of a bar. */
  after(bar: PlayedBar): number {
    const { index } = bar;
    const { jumpPasses } = this.#bars[index]!;
    if (jumpPasses?.includes(bar.pass)) return this.#jump(index) ?? index + 1;

    let repeat = this.#repeats[index];
    let next = index + 1;
    let isLastTime = true;
    for (; repeat; repeat = repeat.outer) {
      const pass = this.#passOf(repeat);
      const hasMore = pass < repeat.times;
      if (hasMore && repeat.closes.has(index)) {
        this.#passes.set(repeat, pass + 1);
        return repeat.start;
      }
      if (index !== repeat.end && !repeat.endingEnds.has(index)) {
        isLastTime = !hasMore || index >= repeat.endingsStart;
        break;
      }
      this.#finish(repeat);
      next = repeat.end + 1;
    }
    return (isLastTime && !jumpPasses ? this.#usualJump(index) : undefined) ?? next;
  }

  /** The repeat whose first ending starts here, where a repeat within that ending may start too. */
  #forkAt(index: number): Repeat | undefined {
    const inner = this.#repeats[index];
    return [inner, inner?.outer].find((repeat) => repeat?.endingsStart === index);
  }

  #finish(repeat: Repeat): void {
    if (repeat.isTakenOnce) this.#passes.set(repeat, repeat.times);
    else this.#passes.delete(repeat);
  }

  #passOf(repeat: Repeat): number {
    const isHeard = (repeat.firstClose ?? repeat.start) <= this.#returnedFrom;
    return this.#passes.get(repeat) ?? (isHeard && !repeat.isTakenAfterJump ? repeat.times : 1);
  }

  #usualJump(index: number): number | undefined {
    const { toCoda, fine, daCapo, dalSegno } = this.#bars[index]!;
    if (index <= this.#returnedFrom) {
      if (fine) return this.#bars.length;
      if (toCoda !== undefined) {
        const isNew = !this.#leftForCoda.has(index);
        const coda = this.#codaOf(index);
        this.#leftForCoda.add(index);
        // A coda that has been played already is not where a later jump leads.
        if (isNew || coda > this.#returnedFrom) return this.#leaveFor(coda, -1);
      }
    }
    if ((!daCapo && dalSegno === undefined) || this.#jumped.has(index)) return undefined;
    this.#jumped.add(index);
    return this.#goBack(index);
  }

  #jump(index: number): number | undefined {
    const { toCoda, fine } = this.#bars[index]!;
    if (fine) return this.#bars.length;
    return toCoda === undefined ? this.#goBack(index) : this.#leaveFor(this.#codaOf(index), -1);
  }

  #goBack(index: number): number | undefined {
    const target = this.#bars[index]!.daCapo ? 0 : this.#targets.get(index);
    if (target === undefined) {
      this.#faults.warn('a D.S. has no segno before it, and was not taken', index);
      return undefined;
    }
    return this.#leaveFor(target, index);
  }

  #codaOf(index: number): number {
    const coda = this.#targets.get(~index);
    if (coda !== undefined) return coda;
    this.#faults.warn('no coda is marked, so it was taken to follow the D.C. or D.S.', index);
    return Math.max(index, this.#returnedFrom) + 1;
  }

  #leaveFor(target: number, returnedFrom: number): number {
    this.#returnedFrom = returnedFrom;
    this.#passes.clear();
    return target;
  }
}

/** The segno of each D.S. by its bar, and the coda of each to-coda by `~bar`: the nearest of its name, or else of any. */
function findTargets(bars: readonly BarSigns[]): Map<number, number> {
  const targets = new Map<number, number>();
  const segnos = new Map<string | undefined, number>();
  for (const [index, { segno, dalSegno }] of bars.entries()) {
    if (segno !== undefined) segnos.set(segno, index).set(undefined, index);
    const target = segnos.get(dalSegno) ?? segnos.get(undefined);
    if (dalSegno !== undefined && target !== undefined) targets.set(index, target);
  }
  const codas = new Map<string | undefined, number>();
  for (let index = bars.length - 1; index >= 0; index--) {
    const { coda, toCoda } = bars[index]!;
    const target = codas.get(toCoda) ?? codas.get(undefined);
    if (toCoda !== undefined && target !== undefined) targets.set(~index, target);
    if (coda !== undefined) codas.set(coda, index).set(undefined, index);
  }
  return targets;
}
