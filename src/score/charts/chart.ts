// The one model that every chart format is read into. The limits are listed in docs/limits.md.
import type { Beats } from '../../time/units.js';

export const MAX_CHART_BYTES = 32 * 2 ** 20;
export const MAX_LINES = 3_000_000;
export const MAX_NOTES = 1_000_000;
export const MAX_TIMING_POINTS = 200_000;
export const MAX_SECONDS = 24 * 3600;

export type ChartFormat = 'osu' | 'sm' | 'ssc' | 'midi';

/** It is also a note row. */
export interface ChartNote {
  type: 'tap' | 'hold' | 'roll' | 'mine' | 'lift' | 'fake';
  at: Beats;
  rail: number;
  until?: Beats;
  /** 1 for the second player's notes, where two share the rails. */
  detail?: number;
  pitch?: number;
  velocity?: number;
}

export interface ChartTempo {
  at: Beats;
  bpm: number;
}

/** One playable chart. */
export interface Chart {
  /** Empty where the file does not say. */
  title: string;
  artist: string;
  rails: number;
  /** Where beat 0 lies in the audio, in seconds. It is negative if the audio starts later. */
  offset: number;
  /** The tempo that the song starts in, stops and warps apart. */
  bpm: number;
  /** In order, from beat 0. They alone give every note its time. */
  tempos: ChartTempo[];
  notes: ChartNote[];
  /** The song's file, as the chart spells it. */
  audio?: string;
  /** Files that play together, if they are there, without their extensions. */
  stems?: readonly string[];
}

/** One of a file's charts, which is read only if it is chosen. */
export interface ChartChoice {
  name: string;
  /** More words that it answers to. */
  aliases?: string;
  read(): Chart;
}

export interface ChartFile {
  format: ChartFormat;
  /** Those that have notes, the likeliest wish first. */
  choices: ChartChoice[];
}
