// Chooses among the periods at which the music repeats. Double, half and two thirds of the tempo all
// repeat well, so each is judged by how far it behaves as a beat does.
import type { Accents } from './accents.js';
import { type Likeness, likenessOf } from './likeness.js';
import { STEPS_PER_MINUTE } from './onsets.js';
import { best, mean, range } from './series.js';
import type { TempoRange } from './tempo-range.js';

export interface Tempo {
  /** To within a few parts in a thousand. */
  period: number;
  /** How alike the onsets are from beat to beat, up to 1. */
  regularity: number;
  beatsInBar: 3 | 4;
}

/** Fitted by logistic regression on synthesized grooves and on music of known tempo, then rounded. */
const WEIGHTS = {
  /** The onsets repeat at every number of beats. */
  pulse: 9.5,
  /** Snares and cymbals repeat after two beats. At double the tempo they take four. */
  backbeat: 13.5,
  /** Every other beat is much lighter, as when the hi-hat's eighths are taken for beats. */
  limp: -12.5,
  /** The kick leaves every other beat to the snare. */
  kickTurns: 2,
  /** The heavy onsets repeat after four beats, and after bars of three or four. */
  fourBeats: 5,
  bars: 5.5,
  /** Something falls on the halves or thirds of the beat. */
  subdivision: 3.5,
  /** For each octave above 120 BPM, and for its square. What repeats does so at half the tempo too. */
  pace: 6,
  extreme: -1.5,
};
/** Beyond this, being faster counts against a tempo as much as it counted for it. */
const BRISK_BPM = 200;

/** The ratio of neighbouring periods that are tried. */
const SPACING = 1.001;
const CANDIDATES = 16;
/** Accents that vary by less than this are the ripple of a steady sound. */
const FAINT = 0.01;
/** Likenesses are judged beside the best of their curve, or beside this if that is poorer. */
const POOR = 0.2;
/** How much better bars of three must repeat than bars of four. */
const TRIPLE_LEAD = 0.15;

export function findTempo(accents: Accents, tempos: TempoRange): Tempo | undefined {
  const all = likenessOf(accents.all, FAINT);
  const periods = repeatingPeriods(all, tempos);
  if (periods.length === 0) return undefined;

  const relative = (like: Likeness): Likeness => {
    const top = Math.max(POOR, ...periods.flatMap((p) => [1, 2, 4, 8].map((n) => like(n * p))));
    return (lag) => like(lag) / top;
  };
  const of = (curve: Float32Array) => relative(likenessOf(curve));
  const onsets = relative(all);
  const [heavy, punch] = [of(accents.heavy), of(accents.punch)];
  const [low, high] = [of(accents.low), of(accents.high)];
  const bars = (bar: number) => (heavy(bar) + heavy(2 * bar)) / 2;
  const period = best(periods, (beat) => {
    const alternation = (like: Likeness) => Math.max(0, like(2 * beat) - like(beat));
    const bpm = STEPS_PER_MINUTE / beat;
    const octaves = Math.log2(Math.min(bpm, BRISK_BPM ** 2 / bpm) / 120);
    return (
      WEIGHTS.pulse * pulseOf(onsets, beat) +
      WEIGHTS.backbeat * high(2 * beat) +
      WEIGHTS.limp * alternation(punch) +
      WEIGHTS.kickTurns * alternation(low) +
      WEIGHTS.fourBeats * heavy(4 * beat) +
      WEIGHTS.bars * Math.max(bars(3 * beat), bars(4 * beat)) +
      WEIGHTS.subdivision * Math.max(onsets(beat / 2), onsets(beat / 3)) +
      WEIGHTS.pace * octaves +
      WEIGHTS.extreme * octaves ** 2
    );
  });
  const isTriple = bars(3 * period) > bars(4 * period) + TRIPLE_LEAD;
  return { period, regularity: pulseOf(all, period) - buzzOf(all), beatsInBar: isTriple ? 3 : 4 };
}

const pulseOf = (like: Likeness, period: number) =>
  mean(range(8).map((i) => like((i + 1) * period)));

/** How well a curve repeats every 30 to 60 ms, as the roughness of a held chord does, but no rhythm. */
function buzzOf(like: Likeness): number {
  const peaks = range(7)
    .map((i) => 6 + i)
    .filter((lag) => like(lag) > Math.max(like(lag - 1), like(lag + 1)));
  return Math.max(0, ...peaks.map(like));
}

/** The periods that repeat better than their neighbours, best first. */
function repeatingPeriods(like: Likeness, { minBpm, maxBpm }: TempoRange): number[] {
  // A tempo at the very edge of the range must still stand out as a peak.
  const margin = 4;
  const count = Math.ceil(Math.log(maxBpm / minBpm) / Math.log(SPACING)) + 2 * margin + 1;
  const periods = range(count).map((i) => (STEPS_PER_MINUTE / maxBpm) * SPACING ** (i - margin));
  const pulses = periods.map((period) => pulseOf(like, period));
  return range(count)
    .filter(
      (i) => pulses[i]! > Math.max(0, pulses[i - 1] ?? 1) && pulses[i]! >= (pulses[i + 1] ?? 1),
    )
    .sort((a, b) => pulses[b]! - pulses[a]!)
    .slice(0, CANDIDATES)
    .map((i) => periods[i]!);
}
