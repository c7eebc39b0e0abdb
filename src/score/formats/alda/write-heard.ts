// A track's notes, and its volume and pan, at the times where Alda is to have them.
import { notesOf } from '../../make.js';
import type { Note, ScoreTrack } from '../../model.js';
import type { Bars } from '../../notation/bars.js';
import { snap } from '../../notation/snap.js';
import { settingsOf } from '../../notation/sound.js';
import type { Heard, Step, Touch } from '../../notation/steps.js';
import { partsFor, toUnits, type Units } from '../../notation/units.js';
import type { Problems } from '../../problems.js';
import { percentOf } from './write-attributes.js';
import type { Timeline } from './write-clock.js';
import { ALDA_QUANT, type Cue } from './write-voice.js';

/** With the rounding of tempos and of milliseconds, it keeps starts and lengths within 10 ms. */
const TOLERANCE_MS = 8;
/** Alda does not play a note of no length. */
const SHORTEST_MS = 1;
const GRIDS = [1, 2, 4, 3, 8, 6, 5, 7];

export class Placer {
  /** The most by which a start or a length has moved, in the steps that were watched. */
  movedMs = 0;
  readonly touch: Touch;
  readonly #resolution: number;
  readonly #bars: Bars;
  readonly #timeline: Timeline;

  constructor(resolution: number, bars: Bars, timeline: Timeline) {
    [this.#resolution, this.#bars, this.#timeline] = [resolution, bars, timeline];
    const measure = (from: Units, to: Units) => timeline.msBetween(from, to);
    this.touch = { percent: ALDA_QUANT, measure, tolerance: TOLERANCE_MS };
  }

  /** With their starts on a grid, where one is near. A note that moves keeps its length. */
  notesOf(track: ScoreTrack): Heard[] {
    const notes = notesOf(track);
    const starts = snap(
      notes.map((note) => this.#spanOf(note)[0]),
      this.#bars,
      {
        parts: GRIDS,
        isNear: (time, written) => this.#msApart(time, written) <= TOLERANCE_MS,
      },
    );
    const placed = notes.map((note) => {
      const [from, to] = this.#spanOf(note);
      const start = starts.get(from)!;
      const heard = Math.max(SHORTEST_MS, this.touch.measure(from, to));
      return { start, end: start + Math.round(to - from), heard, note };
    });
    return placed.sort((a, b) => a.start - b.start);
  }

  *watch(steps: Iterable<Step<Heard>>): Generator<Step<Heard>, void> {
    const { measure } = this.touch;
    for (const step of steps) {
      for (const { of, end, percent } of step.strokes) {
        const [from, to] = this.#spanOf(of.note);
        const longer = (measure(of.start, end) * percent) / 100 - measure(from, to);
        this.movedMs = Math.max(this.movedMs, Math.abs(longer), this.#msApart(from, of.start));
      }
      yield step;
    }
  }

  #spanOf({ time, duration }: Note): [Units, Units] {
    return [toUnits(time, this.#resolution), toUnits(time + duration, this.#resolution)];
  }

  #msApart(a: Units, b: Units): number {
    return Math.abs(this.#timeline.msAt(a) - this.#timeline.msAt(b));
  }
}

/** Whether so many notes start between note values that it must be a performance. */
export function isPerformance(notes: Heard[]): boolean {
  const parts = notes.map(({ start }) => partsFor(start));
  return (
    parts.some((count) => count > 72) &&
    parts.filter((count) => count > 18).length > notes.length / 10
  );
}

/** Volume and pan belong to notes, so of the changes before a note only the last is written. */
export function mixOf(track: ScoreTrack, notes: Heard[], problems: Problems): Cue[] {
  const settings = settingsOf(track).filter(({ kind }) => kind !== 'program');
  const [cues, written] = [[] as Cue[], new Map<string, number>()];
  let [next, soundsUntil] = [0, 0];
  const warnOfLate = () =>
    problems.warn('a change of volume or pan inside a note waits for the next note');
  for (const { start, note } of notes) {
    const due = new Map<string, number>();
    for (let each; (each = settings[next]) && each.time <= note.time; next++) {
      due.set(each.kind === 'pan' ? 'pan' : 'track-vol', each.value);
      if (each.time < Math.min(note.time, soundsUntil)) warnOfLate();
    }
    for (const [name, value] of due) {
      if (written.get(name) !== value)
        cues.push({ time: start, text: `(${name} ${percentOf(value)})` });
      written.set(name, value);
    }
    soundsUntil = Math.max(soundsUntil, note.time + note.duration);
  }
  if ((settings[next]?.time ?? Infinity) < soundsUntil) warnOfLate();
  return cues;
}
