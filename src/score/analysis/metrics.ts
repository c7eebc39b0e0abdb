// MusPy's objective metrics. It fills a piano roll for them; here the cost follows the notes.
import * as v from 'valibot';
import { fields, integer, parse } from '../../validate.js';
import { MAX_TICKS } from '../limits.js';
import { byTime, notesOf } from '../make.js';
import type { Note, Score, ScoreTrack, Ticks } from '../model.js';
import { checkScore, type ScoreInput } from '../validate.js';
import { type PitchMetrics, pitchMetrics } from './pitch-metrics.js';
import { type PolyphonyMetrics, polyphonyMetrics } from './polyphony.js';
import { type DrumMetrics, drumMetrics, emptyRate, grooveConsistency } from './rhythm-metrics.js';

/** What `metrics` takes. */
export interface MetricsOptions {
  /** Ticks in a bar. The default is four quarter notes, whatever the metre. */
  measureResolution?: number;
  /** `polyphonyRate` counts the ticks with more pitches than this. The default is 2. */
  polyphonyThreshold?: number;
}

/** MusPy's metrics of a score. */
export interface Metrics extends PitchMetrics, PolyphonyMetrics, DrumMetrics {
  /** The share of quarter notes that no note touches; NaN with no length. */
  emptyBeatRate: number;
  /** The same of bars. */
  emptyMeasureRate: number;
  /** The share of ticks at which a bar and the next agree on whether a note starts; NaN with one bar. */
  grooveConsistency: number;
}

const OPTIONS = fields({
  measureResolution: v.optional(integer(1, MAX_TICKS)),
  polyphonyThreshold: v.optional(integer(0, 128), 2),
});

/** Measures a score's pitches, polyphony and rhythm as MusPy does. What is undefined is NaN. */
export function metrics(score: ScoreInput, options: MetricsOptions = {}): Metrics {
  const { measureResolution, polyphonyThreshold } = parse(OPTIONS, options, 'metrics options');
  const checked = checkScore(score);
  const { resolution, tracks } = checked;
  const bar = measureResolution ?? 4 * resolution;
  const length = lengthOf(checked);
  const pitched = pooled(tracks.filter(({ isDrum }) => !isDrum));
  const drums = pooled(tracks.filter(({ isDrum }) => isDrum));
  const all = pitched.concat(drums).sort(byTime);
  return {
    ...pitchMetrics(pitched),
    ...polyphonyMetrics(pitched, length, polyphonyThreshold),
    emptyBeatRate: emptyRate(all, length, resolution),
    emptyMeasureRate: emptyRate(all, length, bar),
    grooveConsistency: grooveConsistency(all, length, bar),
    ...drumMetrics(drums, resolution),
  };
}

const pooled = (tracks: ScoreTrack[]): Note[] => tracks.flatMap(notesOf).sort(byTime);

/** The end of what MusPy keeps in a track. Bends, programs, pressure and the score's own lists are not. */
function lengthOf({ tracks }: Score): Ticks {
  let length = 0;
  for (const { notes, chords, controllers, lyrics, annotations } of tracks) {
    for (const list of [notes, chords])
      for (const { time, duration } of list) length = Math.max(length, time + duration);
    const controlChange = controllers.findLast(({ type }) => type === 'controller');
    for (const last of [controlChange, lyrics.at(-1), annotations.at(-1)])
      length = Math.max(length, last?.time ?? 0);
  }
  return length;
}
