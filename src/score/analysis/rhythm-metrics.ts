// The metrics of where notes fall. As in MusPy, a length that ends on a bar line has one more bar,
// and a note that ends on one is in the next bar too; and so with beats.
import type { Note, Ticks } from '../model.js';

/** Of the drums' notes; NaN with none. */
export interface DrumMetrics {
  /** The share that start on a quarter of a beat, and on a third of one. */
  drumInPatternRate: { duple: number; triple: number };
  /** The larger of those. */
  drumPatternConsistency: number;
}

export function drumMetrics(notes: readonly Note[], resolution: number): DrumMetrics {
  // The grid is the finest that falls on whole ticks.
  const rate = (divisions: number[]) => {
    const step = resolution / divisions.find((parts) => resolution % parts === 0)!;
    return notes.filter(({ time }) => time % step === 0).length / notes.length;
  };
  const [duple, triple] = [rate([4, 2, 1]), rate([3, 1])];
  return { drumInPatternRate: { duple, triple }, drumPatternConsistency: Math.max(duple, triple) };
}

/** The share of beats or bars, `span` ticks each, that no note touches. The notes must be in order. */
export function emptyRate(notes: readonly Note[], length: Ticks, span: Ticks): number {
  if (length === 0) return NaN;
  let [touched, firstUntouched] = [0, 0];
  for (const { time, duration } of notes) {
    const from = Math.max(firstUntouched, Math.floor(time / span));
    const to = Math.floor((time + duration) / span) + 1;
    if (to <= from) continue;
    touched += to - from;
    firstUntouched = to;
  }
  return 1 - touched / (Math.floor(length / span) + 1);
}

/** The share of ticks at which a bar and the next agree on whether a note starts. */
export function grooveConsistency(notes: readonly Note[], length: Ticks, bar: Ticks): number {
  const lastBarStart = length - (length % bar);
  if (lastBarStart === 0) return NaN;
  const onsets = new Set(notes.map(({ time }) => time));
  let differences = 0;
  for (const time of onsets) {
    if (time >= bar && !onsets.has(time - bar)) differences++;
    if (time < lastBarStart && !onsets.has(time + bar)) differences++;
  }
  return 1 - differences / lastBarStart;
}
