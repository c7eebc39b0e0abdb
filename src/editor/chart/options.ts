import * as v from 'valibot';
import { fields, filePath, text } from '../../validate.js';
import { IMPORT_OPTIONS, type ImportOptions } from '../import-options.js';

/** What `importChart` takes. */
export interface ImportChartOptions extends ImportOptions {
  /**
   * Which of the file's charts: its name, or some words of it, such as `hard` or `bass expert`. The
   * default is the hardest for one player, or for the guitar.
   */
  difficulty?: string;
  /** The song's file, in place of any that the chart names. Relative to the working directory. */
  audio?: string;
}

/** What `importChart` did. */
export interface ChartReport {
  /** The kind of file, going by its content. */
  format: 'osu' | 'sm' | 'ssc' | 'midi';
  /** The song's title, or else the name of the chart's file or folder. */
  title: string;
  /** Empty if the file names none. */
  artist: string;
  /** The name of the chart that was imported. */
  difficulty: string;
  /** The names of all the file's charts, the default first. */
  difficulties: string[];
  /** The notes' rails count from 0 up to this. */
  rails: number;
  /** The number of notes, `BPM` rows apart. */
  notes: number;
  /** The number of `BPM` rows. */
  tempoChanges: number;
  /** The tempo of the mix and of its music. */
  bpm: number;
  /** Where beat 0 lies in the audio, in seconds. It is negative if the audio starts later. */
  offset: number;
  /** The absolute paths of the files that the mix loads, on decks from 1. */
  audio: string[];
  /** How many of the rows that the project had made way. */
  removed: { notes: number; mix: number };
  /** False if the project held this very chart already, so that no event was written. */
  changed: boolean;
  /** All that `onWarning` was told. */
  warnings: string[];
}

export const CHART_OPTIONS = fields({
  ...IMPORT_OPTIONS.entries,
  difficulty: v.optional(text(1, 1000)),
  audio: v.optional(filePath),
});
