// The metrics that depend only on how often each pitch is played.
import type { Note } from '../model.js';

const CLASSES = 12;
/** Semitones above the root. The minor is the natural one. */
const [MAJOR, MINOR] = [
  [0, 2, 4, 5, 7, 9, 11],
  [0, 2, 3, 5, 7, 8, 10],
];

/** Of the notes that are no drum's. */
export interface PitchMetrics {
  /** Semitones from the lowest pitch to the highest; 0 with no notes. */
  pitchRange: number;
  /** Distinct pitches. */
  nPitchesUsed: number;
  /** Distinct pitch classes. */
  nPitchClassesUsed: number;
  /** The share of notes in each scale, for the roots C to B; NaN with no notes. */
  pitchInScaleRate: { major: number[]; minor: number[] };
  /** The largest of those. */
  scaleConsistency: number;
  /** Shannon's entropy of the notes' pitches, in bits; NaN with no notes. */
  pitchEntropy: number;
  /** The same of their pitch classes. */
  pitchClassEntropy: number;
}

export function pitchMetrics(notes: readonly Note[]): PitchMetrics {
  const [pitches, classes] = [new Uint32Array(128), new Uint32Array(CLASSES)];
  for (const { pitch } of notes) {
    pitches[pitch]!++;
    classes[pitch % CLASSES]!++;
  }
  const rates = (steps: number[]) =>
    Array.from(
      classes.keys(),
      (root) =>
        steps.reduce((sum, step) => sum + classes[(root + step) % CLASSES]!, 0) / notes.length,
    );
  const [major, minor] = [rates(MAJOR), rates(MINOR)];
  return {
    pitchRange: pitches.findLastIndex(isUsed) - pitches.findIndex(isUsed),
    nPitchesUsed: pitches.filter(isUsed).length,
    nPitchClassesUsed: classes.filter(isUsed).length,
    pitchInScaleRate: { major, minor },
    scaleConsistency: Math.max(...major, ...minor),
    pitchEntropy: entropy(pitches, notes.length),
    pitchClassEntropy: entropy(classes, notes.length),
  };
}

const isUsed = (count: number) => count > 0;

function entropy(counts: Uint32Array, total: number): number {
  if (total === 0) return NaN;
  const bits = (count: number) => (count / total) * Math.log2(total / count);
  return counts.filter(isUsed).reduce((sum, count) => sum + bits(count), 0);
}
