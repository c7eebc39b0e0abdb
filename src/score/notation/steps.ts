// Notes as Alda and MidicaPL have them: one after another, each with a written length and the percentage
// of that which is heard. A note may outlast its step, so one line holds any polyphony.
import type { Bars } from './bars.js';
import { runsOf } from './snap.js';
import { gcd, isOrdinary, oddPartOf, partsFor, QUARTER, shortest, type Units } from './units.js';
import type { Placed } from './voices.js';

/** A note, with how long it is heard in the measure of its `Touch`. */
export interface Heard extends Placed {
  heard: number;
}

export interface Stroke<T> {
  of: T;
  /** Where its written length ends. */
  end: Units;
  percent: number;
}

/** A rest has no strokes. No stroke ends before its step does. */
export interface Step<T> {
  start: Units;
  end: Units;
  strokes: Stroke<T>[];
}

/** How a language measures what is heard. */
export interface Touch {
  /** The percentage before any is given. */
  percent: number;
  measure: (from: Units, to: Units) => number;
  /** How far a played note's heard length may be off. */
  tolerance: number;
}

/** The share by which floating point may be off. */
const EXACT = 1e-9;
const SIXTEENTH = QUARTER / 4;
/** A note that overlaps the next by more than this share is no legato, but a further voice. */
const MOST_LEGATO = 1.25;
/** Of the usual lengths to a whole note, in twelfths of a quarter. */
const LENGTHS = [3, 4, 6, 8, 9, 12, 18, 24, 36, 48].map((count) => (count * QUARTER) / 12);

/** A step begins at each of `stops`, which ascend, and rests end at bar lines. The notes are in order. */
export function* stepsOf<T extends Heard>(
  notes: readonly T[],
  stops: readonly Units[],
  bars: Bars,
  touch: Touch,
): Generator<Step<T>, void> {
  const chords = [...runsOf(notes, ({ start }) => start)];
  const isPlayed = werePlayed(chords);
  let { percent } = touch;
  for (let start = 0, next = 0, stop = 0; ;) {
    const isLastStop = stops.at(-1) === start;
    while (stops[stop]! <= start) stop++;
    const chord = chords[next]?.[0]!.start === start ? chords[next++]! : [];
    const onset = chords[next]?.[0]!.start ?? Infinity;
    let end = Math.min(onset, stops[stop] ?? Infinity);
    if (chord.length === 0) {
      if (end === Infinity) {
        if (isLastStop) yield { start, end: start, strokes: [] };
        return;
      }
      if (start < bars.end) end = Math.min(end, bars.at(start).end);
    }
    const strokes = chord
      .toSorted((a, b) => a.note.pitch - b.note.pitch)
      .map((note) => {
        // A note that was moved past a change of tempo no longer lasts its value.
        const lastsValue =
          Math.abs(touch.measure(start, note.end) - note.heard) <= note.heard * EXACT;
        const stroke = strokeOf(
          note,
          onset,
          percent,
          touch,
          !isPlayed && lastsValue && isNoteValue(note),
        );
        percent = stroke.percent;
        end = Math.min(end, stroke.end);
        return stroke;
      });
    yield { start, end, strokes };
    start = end;
  }
}

/** Whether it is one value, with any dots and in any tuplet. */
const isSingle = (length: Units) =>
  length > 0 && isOrdinary(length) && [1, 3, 7].includes(oddPartOf(length / gcd(length, QUARTER)));

const isNoteValue = ({ start, end }: Placed) =>
  end > start &&
  (partsFor(end - start) <= 32 ||
    isSingle(end - start) ||
    Math.max(partsFor(start), partsFor(end)) <= 18);

/** Whether lengths come from keys let go near the next note, and so are note values only by chance. */
function werePlayed(chords: Heard[][]): boolean {
  const odd = chords.filter(([first], i) => {
    const { start, end } = first!;
    const away = Math.abs((chords[i + 1]?.[0]!.start ?? Infinity) - end);
    if (away === 0) return false;
    return !isNoteValue(first!) || (away < SIXTEENTH && !isSingle(end - start));
  });
  return odd.length >= 4 && odd.length > chords.length / 5;
}

/** Prefers to keep the percentage, then a plain note and a rest, then to reach the next note. */
function strokeOf<T extends Heard>(
  of: T,
  onset: Units,
  percent: number,
  touch: Touch,
  isNotated: boolean,
): Stroke<T> {
  const { start, heard } = of;
  const [length, gap] = [of.end - start, onset - start];
  const parts = partsFor(length);
  // A length from notation is kept exactly.
  const tolerance = isNotated ? heard * EXACT : touch.tolerance;
  const fits = (end: Units, share: number) =>
    Math.abs((touch.measure(start, end) * share) / 100 - heard) <= tolerance;
  const reaching = (end: Units): Stroke<T> => {
    const full = touch.measure(start, end) / 100;
    return { of, end, percent: fits(end, 100) ? 100 : shortest(heard / full, tolerance / full) };
  };

  const reaches = gap <= Math.max(QUARTER, 2 * length) && length <= gap * MOST_LEGATO;
  if (reaches && fits(onset, percent)) return { of, end: onset, percent };
  const meant = (length * 100) / percent;
  const usual = meant > 4 * QUARTER ? Math.round(meant / QUARTER) * QUARTER : nearestLength(meant);
  const isUsable = (end: Units) =>
    end <= onset - SIXTEENTH || end === onset || length > gap * MOST_LEGATO;
  if (usual <= 8 * length + QUARTER && isUsable(start + usual) && fits(start + usual, percent))
    return { of, end: start + usual, percent };

  const plain = { of, end: of.end, percent: 100 };
  if (isNotated && parts <= 6 && parts !== 5 && length >= SIXTEENTH) return plain;
  const stroke = reaching(reaches ? onset : start + lengthAbove(length, gap));
  if (!isNotated) return stroke;
  // A notated length takes a percentage only if that is exact and spares a tiny rest.
  const isRound = Number.isInteger(stroke.percent) && length < gap;
  // Fifths of a beat come from a percentage such as 90, unless the note starts inside a quintuplet.
  const isShortened = parts % 5 === 0 && partsFor(start) % 5 !== 0;
  return isRound && (reaches || isShortened) ? stroke : plain;
}

function nearestLength(length: Units): Units {
  return LENGTHS.reduce((a, b) => (Math.abs(b - length) < Math.abs(a - length) ? b : a));
}

/** The next whole number of sixteenths, eighths or quarters, as suits the length. */
function lengthAbove(length: Units, gap: Units): Units {
  const step = length > 2 * QUARTER ? QUARTER : length > QUARTER ? QUARTER / 2 : SIXTEENTH;
  const above = Math.max(1, Math.ceil(length / step - 0.05)) * step;
  return length <= gap ? Math.min(above, gap) : above;
}
