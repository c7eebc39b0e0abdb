// Played timing as a copyist would write it. Times here are in the writers' units.
import { lastAtOrBelow } from '../../time/search.js';
import type { Note } from '../model.js';
import type { Bars } from '../notation/bars.js';
import { runsOf } from '../notation/snap.js';
import { inOrder, partsFor, QUARTER, type Units } from '../notation/units.js';

/** Starts that are closer than this are one chord, played unevenly. Half of it parts notes that do not overlap. */
const TOGETHER = 0.11 * QUARTER;
/** How much nearer triplets must be than plain values, on average, to be chosen. */
const TRIPLET_MARGIN = 0.015 * QUARTER;
/** A silence or an overlap of up to a sixteenth, or up to this share of a note, is only its articulation. */
const [SLACK, SLACK_SHARE] = [QUARTER / 4, 0.15];

/** Whether notes start on usual values, and each ends on one or where another starts. */
export function isWritten(notes: readonly Note[], bars: Bars): boolean {
  const starts = new Set(notes.map(({ time }) => time));
  const partsAt = (time: Units) => partsFor(time - bars.at(time).start);
  return notes.every(({ time, duration }) => {
    const [opening, closing] = [partsAt(time), partsAt(time + duration)];
    const endsWell =
      starts.has(time + duration) || closing === opening || [1, 2, 3, 4, 6, 8].includes(closing);
    return duration > 0 && endsWell && (opening <= 16 || opening === 24 || opening === 32);
  });
}

/** Cuts each quarter note of a bar into equal parts. */
export class BeatGrid {
  readonly #bars: Bars;
  readonly #usual: number | undefined;
  readonly #parts = new Map<Units, number>();

  /** With no `parts`, each beat takes what fits the starts in it. */
  constructor(bars: Bars, parts?: number, notes: readonly Note[] = []) {
    this.#bars = bars;
    this.#usual = parts;
    if (parts !== undefined) return;
    for (const inBeat of runsOf(notes, ({ time }) => this.beatAt(time))) {
      const beat = this.beatAt(inBeat[0]!.time);
      this.#parts.set(beat, partsOfBeat(inBeat, beat));
    }
  }

  beatAt(time: Units): Units {
    const { start, end } = this.#bars.at(time);
    const line = time >= end ? end : start;
    return line + Math.floor((time - line) / QUARTER) * QUARTER;
  }

  /** A beat in which nothing starts is cut into `idle` parts. */
  nearest(time: Units, idle = 4): Units {
    const beat = this.beatAt(time);
    const step = this.#stepOf(beat, idle);
    return this.#inBar(time, beat + Math.round((time - beat) / step) * step);
  }

  /** The point that follows one. */
  after(point: Units): Units {
    return this.#inBar(point, point + this.#stepOf(this.beatAt(point), 4));
  }

  endOfBeat(time: Units): Units {
    return this.#inBar(time, this.beatAt(time) + QUARTER);
  }

  #stepOf(beat: Units, idle: number): Units {
    return QUARTER / (this.#usual ?? this.#parts.get(beat) ?? idle);
  }

  #inBar(time: Units, point: Units): Units {
    const { end } = this.#bars.at(time);
    return time < end ? Math.min(point, end) : point;
  }
}

/** Sixteenths or triplet eighths, or half of either where those would run two notes together. */
function partsOfBeat(notes: Note[], beat: Units): number {
  const offsets = notes.map(({ time }) => time - beat);
  const pointOf = (offset: Units, parts: number) => Math.round((offset * parts) / QUARTER);
  const errorOf = (parts: number) =>
    offsets.reduce((sum, at) => sum + Math.abs(at - (pointOf(at, parts) * QUARTER) / parts), 0) /
    offsets.length;
  const better = (plain: number, triplet: number) =>
    errorOf(triplet) + TRIPLET_MARGIN < errorOf(plain) ? triplet : plain;
  const coarse = better(4, 3);
  const collides = offsets.some((at, i) => {
    const next = offsets[i + 1] ?? QUARTER;
    const gap = next - at;
    const isApart = gap > (notes[i]!.duration < 2 * gap ? TOGETHER / 2 : TOGETHER);
    return isApart && pointOf(at, coarse) === pointOf(next, coarse);
  });
  return collides ? better(8, 6) : coarse;
}

/** Notes must be in order. Two of one pitch that come to start together become the longer. */
export function roundNotes(notes: readonly Note[], grid: BeatGrid, isDrum: boolean): Note[] {
  const starts = inOrder(notes.map(({ time }) => grid.nearest(time)));
  const rounded = new Map<string, Note>();
  for (const note of notes) {
    const time = grid.nearest(note.time);
    const index = lastAtOrBelow(starts, time);
    // A hit has no length of its own, and reads best when it fills the time to the next.
    const end = isDrum
      ? Math.min(starts[index + 1] ?? Infinity, grid.endOfBeat(time))
      : endOf(note, index, starts, grid);
    const key = `${time} ${note.pitch}`;
    if (end - time > (rounded.get(key)?.duration ?? 0))
      rounded.set(key, { ...note, time, duration: end - time });
  }
  return [...rounded.values()];
}

function endOf({ time, duration }: Note, index: number, starts: Units[], grid: BeatGrid): Units {
  const played = time + duration;
  const before = Math.max(index + 1, lastAtOrBelow(starts, played));
  const [early, late] = [starts[before] ?? Infinity, starts[before + 1] ?? Infinity];
  const next = late - played <= Math.abs(played - early) ? late : early;
  const slack = Math.min(QUARTER / 2, Math.max(SLACK, SLACK_SHARE * duration));
  if (Math.abs(next - played) <= slack) return next;
  // Players let go early more often than late.
  const meant = played + Math.min(duration / 10, QUARTER / 10);
  const end = grid.nearest(meant, duration > 0.8 * QUARTER ? 2 : 4);
  return Math.max(end, grid.after(starts[index]!));
}
