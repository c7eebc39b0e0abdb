// The written timeline in the order that it is played.
import { lastAtOrBelow } from '../../../time/search.js';
import { MAX_NOTES, MAX_TICKS } from '../../limits.js';
import { byTime } from '../../make.js';
import type { Ticks, Timed } from '../../model.js';
import type { Source } from '../../source.js';
import { unfold } from '../unfold.js';
import type { Layout } from './layout.js';
import type { Placed } from './written.js';

/** Notes, syllables and marks, after repeats. */
const MAX_PLAYED = 2 * MAX_NOTES;
/** A text counts once for each so many characters. */
const TEXT_UNIT = 64;

/** One playing of a bar. */
export interface Visit extends Timed {
  bar: number;
  pass: number;
  /** Its index among all visits. */
  order: number;
  /** How many jumps have been made. */
  leg: number;
}

export interface Played<T> extends Timed {
  item: T;
  visit: Visit;
}

/** Something that is in force until the next of its kind. */
export interface Change<T> extends Timed {
  value: T;
}

export class Performance {
  readonly layout: Layout;
  readonly visits: Visit[] = [];
  readonly end: Ticks = 0;
  readonly #source: Source;
  readonly #visitsOf: Visit[][];
  /** The visits that a jump leads to. */
  readonly #landings: Visit[] = [];
  #count = 0;

  constructor(layout: Layout, source: Source) {
    this.layout = layout;
    this.#source = source;
    const { bars } = layout;
    this.#visitsOf = bars.map(() => []);
    const played = unfold(bars, {
      warn: (cause, index) => source.warn(cause, bars[index]!.offset),
      tooLong: (cause, index) => source.error(cause, bars[index]!.offset, 'out_of_range'),
    });
    for (const [order, { index: bar, pass }] of played.entries()) {
      const isLanding = bar !== (played[order - 1]?.index ?? -1) + 1;
      const leg = this.#landings.length + Number(isLanding);
      const visit = { time: this.end, bar, pass, order, leg };
      if (isLanding) this.#landings.push(visit);
      this.visits.push(visit);
      this.#visitsOf[bar]!.push(visit);
      this.end += bars[bar]!.length;
    }
    source.problems.limit(this.end, MAX_TICKS / 2, 'ticks');
  }

  /** How many times the bars of these items are played, in all. */
  count(items: readonly Placed[]): number {
    return items.reduce(
      (sum, item) => sum + this.#visitsOf[this.layout.spotOf(item).bar]!.length,
      0,
    );
  }

  /** Each item at every time that it is played, in order. */
  play<T extends Placed & { text?: string }>(items: readonly T[]): Played<T>[] {
    const spots = items.map((item) => this.layout.spotOf(item));
    for (const [i, { bar }] of spots.entries()) {
      const weight = Math.ceil((items[i]!.text?.length || 1) / TEXT_UNIT);
      this.#spend(weight * this.#visitsOf[bar]!.length);
    }
    const played: Played<T>[] = [];
    for (const [i, { bar, tick }] of spots.entries()) {
      const item = items[i]!;
      const into = tick - this.layout.bars[bar]!.start;
      for (const visit of this.#visitsOf[bar]!) {
        if (item.passes?.includes(visit.pass) !== false)
          played.push({ time: visit.time + into, item, visit });
      }
    }
    return played.sort((a, b) => a.time - b.time || a.visit.order - b.visit.order);
  }

  /**
   * Plays changes that are in written order. A jump brings back the one that is in force where it lands,
   * or `usual` if that is before the first.
   */
  follow<T>(changes: readonly (Placed & { value: T })[], usual?: T): Change<T>[] {
    if (changes.length === 0) return [];
    this.#spend(this.#landings.length);
    const played = this.play(changes).map(({ time, item, visit }) => ({
      time,
      value: item.value,
      order: visit.order,
    }));
    const steady = changes.filter(({ passes }) => !passes);
    const spots = steady.map((change) => this.layout.spotOf(change));
    const bars = spots.map(({ bar }) => bar);
    const first = played[0]?.order ?? Infinity;
    for (const { time, bar, order } of this.#landings) {
      const before = lastAtOrBelow(bars, bar - 1);
      const next = spots[before + 1];
      if (next?.bar === bar && next.tick === this.layout.bars[bar]!.start) continue;
      const value = steady[before]?.value ?? (order > first ? usual : undefined);
      if (value !== undefined) played.push({ time, value, order: order - 0.5 });
    }
    return played.sort((a, b) => byTime(a, b) || a.order - b.order);
  }

  #spend(count: number): void {
    this.#count += count;
    this.#source.problems.limit(this.#count, MAX_PLAYED, 'notes and marks, with its repeats');
  }
}

/** The last change at each time, where it changes anything. */
export function distinct<T>(changes: readonly Change<T>[]): Change<T>[] {
  const lasts = changes.filter(({ time }, i) => changes[i + 1]?.time !== time);
  const texts = lasts.map(({ value }) => JSON.stringify(value));
  return lasts.filter((_, i) => texts[i] !== texts[i - 1]);
}
