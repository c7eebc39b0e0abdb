// From onsets to a grid: the tempo roughly, then exactly; then the beat's phase, and the bar's.
import { type Frames, SAMPLE_RATE } from '../../time/units.js';
import { accentsOf } from './accents.js';
import { onTheAttacks } from './attacks.js';
import { closerToOnsets, findDrift } from './drift.js';
import { audibleSpan, firstInRhythm } from './extent.js';
import { hitsOf } from './fold.js';
import { type Onsets, STEP_RATE, STEPS_PER_MINUTE } from './onsets.js';
import { downbeatOf, onTheBeat } from './phase.js';
import { steadyPeriod } from './steady-period.js';
import type { TempoRange } from './tempo-range.js';
import { findTempo, type Tempo } from './tempo.js';

/** The beat of some audio. Where there is none, `beats` is empty, and `bpm` and `firstBeat` are 0. */
export interface BeatGrid {
  /** The mean tempo, if it drifts. */
  bpm: number;
  /** The first downbeat, in 48 kHz frames. */
  firstBeat: Frames;
  /** Every beat from that one to the end of the sound, in 48 kHz frames. */
  beats: Frames[];
  /** From 0 to 1. There are beats only from 0.2 up. */
  confidence: number;
}

const LEAST_CONFIDENCE = 0.2;
/** The regularity that chance reaches in one second of speech. It falls as the root of the length. */
const CHANCE = 0.3;
/** The regularity, above that, of music with a plain beat. */
const CERTAIN = 0.4;
const FEWEST_BEATS = 4;
/** A beat that falls up to 10 ms before the audio is taken to be at its start. */
const EARLIEST = -0.01 * STEP_RATE;

const noBeat = (confidence = 0): BeatGrid => ({ bpm: 0, firstBeat: 0, beats: [], confidence });

export function findBeats(onsets: Onsets, tempos: TempoRange): BeatGrid {
  const [start, end] = audibleSpan(onsets);
  const accents = accentsOf(onsets);
  const tempo = end > start ? findTempo(accents, tempos) : undefined;
  const hits = hitsOf(accents.all);
  if (!tempo || hits.length < FEWEST_BEATS) return noBeat();
  const confidence = confidenceIn(tempo, (end - start) / STEP_RATE);
  if (confidence < LEAST_CONFIDENCE) return noBeat(confidence);

  const period = steadyPeriod(hits, tempo.period);
  const drift = findDrift(hits, period);
  const paced: number[] = [];
  for (let beat = -2; (paced.at(-1) ?? 0) <= end; beat++)
    paced.push(beat * period + (drift?.(beat) ?? 0));
  const phased = onTheBeat(paced, period, onsets, accents);
  const inRhythm = phased.slice(firstInRhythm(phased, period, accents.all));
  const downbeat = downbeatOf(inRhythm, tempo, onsets, accents);
  const followed = drift ? closerToOnsets(inRhythm, accents.all) : inRhythm;
  const grid = onTheAttacks(followed, onsets).filter((at) => at <= end);
  const first = grid.findIndex((at, i) => at >= EARLIEST && i % tempo.beatsInBar === downbeat);
  const kept = first < 0 ? [] : grid.slice(first);
  if (kept.length < FEWEST_BEATS) return noBeat();

  const beats = kept.map((at) => Math.max(0, Math.round((at * SAMPLE_RATE) / STEP_RATE)));
  const meanPeriod = (kept.at(-1)! - kept[0]!) / (kept.length - 1);
  const bpm = +(STEPS_PER_MINUTE / meanPeriod).toFixed(4);
  return { bpm, firstBeat: beats[0]!, beats, confidence };
}

function confidenceIn({ regularity }: Tempo, seconds: number): number {
  const share = (regularity - CHANCE / Math.sqrt(seconds)) / CERTAIN;
  return +Math.max(0, Math.min(1, share)).toFixed(3);
}
