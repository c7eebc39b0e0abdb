// The bars of a score, each with its metre and its key.
import { lastAtOrBelow } from '../../time/search.js';
import { endOf, notesOf } from '../make.js';
import type { Score } from '../model.js';
import type { Problems } from '../problems.js';
import { MAX_BARS, MAX_QUARTERS } from './output.js';
import { type Key, keyOf } from './pitch.js';
import { inOrder, isOrdinary, QUARTER, toUnits, type Units } from './units.js';

/** The step of the finest grid, and the length of a note that has none: a 512th. */
export const FINEST = QUARTER / 128;

export interface Metre {
  numerator: number;
  denominator: number;
}

/** Bars share one `metre` or `key` object until it changes. */
export interface Bar {
  start: Units;
  end: Units;
  metre: Metre;
  key: Key;
}

export const lengthOf = ({ numerator, denominator }: Metre): Units =>
  (4 * QUARTER * numerator) / denominator;

/** They follow the score's barlines and then its time signatures, and there is at least one. */
export class Bars {
  readonly list: Bar[] = [];
  readonly #starts: Units[];

  constructor(score: Score, problems: Problems) {
    const end = lastMomentOf(score);
    problems.limit(end / QUARTER, MAX_QUARTERS, 'quarter notes');
    const metres = metresOf(score, problems);
    const lines = score.barlines.map(({ time }) => lineAt(time, score));
    const lastLine = lines.at(-1) ?? -1;
    const fixed = inOrder([...lines, ...metres.keys()]);
    let metre: Metre = { numerator: 4, denominator: 4 };
    const key = keyOf({ fifths: 0 });
    for (let start = 0, next = 0; start < end || start === 0;) {
      const changed = metres.get(start) ?? metre;
      if (changed.numerator !== metre.numerator || changed.denominator !== metre.denominator)
        metre = changed;
      while (fixed[next]! <= start) next++;
      const full = start < lastLine ? Infinity : start + lengthOf(metre);
      const bar = { start, end: Math.min(full, fixed[next] ?? Infinity), metre, key };
      // A last bar that was written short, as after a pickup, stays short.
      if (start === lastLine && end > start && end < bar.end && isOrdinary(end - start))
        bar.end = end;
      problems.limit(this.list.push(bar), MAX_BARS, 'bars');
      start = bar.end;
    }
    this.#starts = this.list.map(({ start }) => start);
    this.#setKeys(score, problems);
  }

  get end(): Units {
    return this.list.at(-1)!.end;
  }

  /** Whether the first bar is short, and leads into a second. */
  get hasPickup(): boolean {
    const { end, metre } = this.list[0]!;
    return this.list.length > 1 && end < lengthOf(metre);
  }

  /** Of the bar that holds a time, or of the last. */
  indexAt(time: Units): number {
    return Math.max(0, lastAtOrBelow(this.#starts, time));
  }

  at(time: Units): Bar {
    return this.list[this.indexAt(time)]!;
  }

  /** For a format whose times are coarser than these. */
  moveLines(move: (time: Units) => Units): void {
    for (const [i, bar] of this.list.entries()) {
      this.#starts[i] = bar.start = move(bar.start);
      bar.end = move(bar.end);
    }
  }

  #setKeys({ keySignatures, resolution }: Score, problems: Problems): void {
    const changes = new Map<Bar, Key>();
    for (const signature of keySignatures) {
      const time = toUnits(signature.time, resolution);
      const bar = this.at(time);
      if (time >= bar.end) continue;
      if (time - bar.start > FINEST)
        problems.warn('a change of key inside a bar was moved to the nearest bar line');
      const isLate = time - bar.start > bar.end - time;
      changes.set(isLate ? this.at(bar.end) : bar, keyOf(signature));
    }
    let { key } = this.list[0]!;
    for (const bar of this.list) {
      const changed = changes.get(bar) ?? key;
      if (changed.fifths !== key.fifths || changed.mode !== key.mode) key = changed;
      bar.key = key;
    }
  }
}

/** A note of no length needs room too. */
function lastMomentOf(score: Score): Units {
  let end = toUnits(endOf(score), score.resolution);
  for (const track of score.tracks) {
    for (const { time, duration } of notesOf(track)) {
      if (duration * 64 < score.resolution)
        end = Math.max(end, toUnits(time, score.resolution) + 2 * FINEST);
    }
  }
  return end;
}

function lineAt(ticks: number, { resolution }: Score): Units {
  const time = toUnits(ticks, resolution);
  return isOrdinary(time) ? time : Math.round(time / FINEST) * FINEST;
}

function metresOf(score: Score, problems: Problems): Map<Units, Metre> {
  const metres = new Map<Units, Metre>();
  for (const { time, numerator, denominator } of score.timeSignatures) {
    const metre = { numerator, denominator };
    if (denominator <= 128 && isOrdinary(lengthOf(metre))) metres.set(lineAt(time, score), metre);
    else problems.warn('a time signature whose beat is no note value was left out');
  }
  return metres;
}
