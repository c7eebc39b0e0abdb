// Moves the written beats to where the music has them. MIDI files often start off the beat, and a
// performance that was recorded without a click has nothing to do with its grid.
import { lastAtOrBelow } from '../../../time/search.js';
import type { Note, Score } from '../../model.js';
import { type Beat, limitBeats, writtenBeats } from './grid.js';

/** Places in a beat: enough for sixteenths and triplets. */
const PHASES = 12;
/** What a change of phase costs, in the accents of average beats. */
const SLIP_COST = 6;
/** The written phase is kept unless another has this many times its accent. */
const WRITTEN_BONUS = 1.5;
/** Under this share of the accent on its beats, a grid says nothing. Chance is 1 / PHASES. */
const LEAST_FIT = 0.25;

/** The beats from 0 until `end`. The notes are in order, and there is at least one. */
export function findBeats(score: Score, notes: Note[], end: number): Beat[] {
  const written = writtenBeats(score, end);
  if (score.barlines.length > 0) return written;

  const accents = accentsOf(notes, score.resolution);
  const times = written.map(({ time }) => time);
  const lengthAt = (i: number) =>
    i + 1 < times.length
      ? times[i + 1]! - times[i]!
      : times[i]! - (times[i - 1] ?? -score.resolution);
  const weights = new Float64Array((times.length + 2) * PHASES);
  notes.forEach(({ time }, n) => {
    const i = lastAtOrBelow(times, time);
    const phase = Math.min(PHASES, Math.round((PHASES * (time - times[i]!)) / lengthAt(i)));
    weights[i * PHASES + phase]! += accents[n]!;
  });
  const total = accents.reduce((sum, accent) => sum + accent, 0);
  const phases = bestPhases(weights, times.length, (SLIP_COST * total) / times.length);
  const caught = phases.reduce((sum, phase, i) => sum + weights[i * PHASES + phase]!, 0);
  if (caught < LEAST_FIT * total) return followOnsets(notes, accents, score.resolution, end);

  const moved = phases.map((phase, i) => ({
    time: times[i]! + (phase * lengthAt(i)) / PHASES,
    stress: phase === 0 ? written[i]!.stress : 0,
  }));
  if (moved[0]!.time > 0) moved.unshift({ time: 0, stress: 0 });
  return moved.filter(({ time }) => time < end);
}

/** Long notes and low ones tend to start on beats. */
function accentsOf(notes: Note[], resolution: number): number[] {
  const lowest = notes.reduce((least, { pitch }) => Math.min(least, pitch), Infinity);
  return notes.map(
    ({ duration, pitch }) => Math.min(duration / resolution, 2) * 2 ** ((lowest - pitch) / 12),
  );
}

/** The phase of each beat that catches the most accent, less the cost of its changes. */
function bestPhases(weights: Float64Array, count: number, slip: number): number[] {
  const sums = new Float64Array(PHASES);
  const from = new Uint8Array(count * PHASES);
  const leader = () => sums.indexOf(Math.max(...sums));
  for (let i = 0; i < count; i++) {
    const best = leader();
    const slipped = sums[best]! - slip;
    for (let phase = 0; phase < PHASES; phase++) {
      from[i * PHASES + phase] = sums[phase]! >= slipped ? phase : best;
      const gain = weights[i * PHASES + phase]! * (phase === 0 ? WRITTEN_BONUS : 1);
      sums[phase] = Math.max(sums[phase]!, slipped) + gain;
    }
  }
  const phases: number[] = [];
  for (let i = count - 1, phase = leader(); i >= 0; phase = from[i-- * PHASES + phase]!)
    phases.push(phase);
  return phases.reverse();
}

/** Steps to the strongest onset that is between half a beat and one and a half away. */
function followOnsets(notes: Note[], accents: number[], beat: number, end: number): Beat[] {
  const beats: Beat[] = [];
  for (let time = 0, first = 0; time < end;) {
    limitBeats(beats.push({ time, stress: 0 }));
    while ((notes[first]?.time ?? Infinity) <= time + beat / 2) first++;
    let [next, strongest] = [time + beat, 0];
    for (let n = first; (notes[n]?.time ?? Infinity) <= time + 1.5 * beat; n++)
      if (accents[n]! > strongest) [next, strongest] = [notes[n]!.time, accents[n]!];
    time = next;
  }
  return beats;
}
