// Counts for the model's tables: whole ones from labels, and expected ones in EM.
import type { Frame } from './frames.js';
import { LEAST_PROBABILITY, mapTables, TABLE_SIZES, type Tables } from './model.js';
import {
  degreeOf,
  GROUPS,
  INTERVALS,
  modeOf,
  NONE,
  pitchClass,
  QUALITIES,
  rootOf,
} from './names.js';

/** Major, and natural minor. */
export const SCALES = [
  [0, 2, 4, 5, 7, 9, 11],
  [0, 2, 3, 5, 7, 8, 10],
];

/** What is believed before any music is seen: notes belong to their chord and to their scale. */
export function naiveTables(): Tables {
  const favoured: Partial<Record<keyof Tables, number[][]>> = {
    tones: INTERVALS,
    scales: SCALES,
    endings: [[0], [0]],
  };
  return mapTables((name) => {
    const [rows, columns] = TABLE_SIZES[name];
    return Array.from({ length: rows }, (_, row) =>
      normalized(
        Array.from({ length: columns }, (_, i) => (favoured[name]?.[row]!.includes(i) ? 15 : 1)),
      ),
    );
  });
}

function normalized(counts: number[]): number[] {
  const total = counts.reduce((sum, count) => sum + count, 0);
  return counts.map((count) => Math.max(LEAST_PROBABILITY, count / total));
}

export class Counts {
  readonly #counts: Tables;

  /** Each row starts as `weight` observations that follow the prior. */
  constructor(prior: Tables, weight: number) {
    this.#counts = mapTables((name) => prior[name].map((row) => row.map((p) => p * weight)));
  }

  addMove(key: number, from: number, to: number, count: number): void {
    this.#counts.roots[modeOf(key) * GROUPS + degreeOf(from, key)]![degreeOf(to, key)]! += count;
  }

  addPick(key: number, chord: number, count: number): void {
    if (chord === NONE) return;
    const row = this.#counts.qualities[modeOf(key) * 12 + degreeOf(rootOf(chord), key)]!;
    row[chord % QUALITIES]! += count;
  }

  addTones({ sounding, isSilent }: Frame, chord: number, count: number): void {
    if (chord === NONE || isSilent) return;
    const row = this.#counts.tones[chord % QUALITIES]!;
    for (let i = 0; i < 12; i++) row[i]! += count * sounding[(rootOf(chord) + i) % 12]!;
  }

  addScale(
    { sounding, lowest, isSilent }: Frame,
    key: number,
    count: number,
    isLast: boolean,
  ): void {
    if (isSilent) return;
    const row = this.#counts.scales[modeOf(key)]!;
    for (let i = 0; i < 12; i++) row[i]! += count * sounding[(key + i) % 12]!;
    if (isLast) this.#counts.endings[modeOf(key)]![pitchClass(lowest - key)]! += count;
  }

  tables(): Tables {
    return mapTables((name) => this.#counts[name].map(normalized));
  }
}
