// Lays beats over osu!'s milliseconds.
//
// Each timing point starts a beat, wherever the one before it had got to. So each gets a whole beat
// number, and a sliver of another tempo just before it makes up the difference in time.
import { clampBpm } from '../../time/bpm.js';
import { TempoMap } from '../../time/tempo-map.js';
import { type Beats, SAMPLE_RATE } from '../../time/units.js';
import type { ChartTempo } from './chart.js';

/** In milliseconds. */
export interface TimingPoint {
  time: number;
  beatLength: number;
  /** Beats in a bar. */
  meter: number | undefined;
}

/** The game cuts times down to whole milliseconds. A frame less keeps the total error under one. */
const ROUNDING = 0.98;
/** A timing point this many milliseconds from its beat, half a frame, needs no sliver. */
const ON_THE_BEAT = 0.01;
/** The editor's divisors, then those of charts converted from StepMania; the likeliest first. */
const DIVISORS = [1, 2, 4, 3, 6, 8, 12, 16, 5, 7, 9, 24, 32, 48];
const SLIVERS_PER_BEAT = 48;
/** Mappers hide bar lines with meters in the thousands. */
const MAX_METER = 64;
const MINUTE = 60_000;
const FRAMES_PER_MS = SAMPLE_RATE / 1000;

/** The game's own range of tempos. Twelve digits turn a beat of 333.333333333333 ms into 180. */
const bpmOf = ({ beatLength }: TimingPoint) =>
  Number(clampBpm(MINUTE / Math.abs(beatLength)).toPrecision(12));

export class OsuGrid {
  /** The time of beat 0, in milliseconds. */
  readonly start: number;
  readonly bpm: number;
  readonly tempos: ChartTempo[];
  readonly #map: TempoMap;

  /** There must be a point. Beat 0 will come no later than `earliest`, the first note's time. */
  constructor(unordered: readonly TimingPoint[], earliest: number) {
    // Of several points at one time, the game takes the first.
    const points = unordered
      .toSorted((a, b) => a.time - b.time)
      .filter(({ time }, i, all) => time !== all[i - 1]?.time);
    const first = points[0]!;
    const { meter = 4 } = first;
    const beats = Number.isInteger(meter) && meter >= 1 && meter <= MAX_METER ? meter : 4;
    this.bpm = bpmOf(first);
    const bar = (beats * MINUTE) / this.bpm;
    const bars = Math.max(
      0,
      Math.floor((first.time + ON_THE_BEAT) / bar),
      Math.ceil((first.time - earliest - ROUNDING) / bar),
    );
    this.start = first.time - bars * bar;
    this.tempos = temposOf(points, bars * beats);
    this.#map = new TempoMap(this.tempos);
  }

  /** On the simplest fraction that rounding can explain, and otherwise exactly at that time. */
  beatAt(time: number): Beats {
    const frame = (time - this.start) * FRAMES_PER_MS;
    const exact = Math.max(0, this.#map.beatAt(frame));
    for (const divisor of DIVISORS) {
      const near = Math.round(exact * divisor) / divisor;
      if (Math.abs(this.#map.exactFrameAt(near) - frame) <= ROUNDING * FRAMES_PER_MS) return near;
    }
    return exact;
  }
}

function temposOf(points: readonly TimingPoint[], firstBeat: Beats): ChartTempo[] {
  let [at, time, bpm] = [firstBeat, points[0]!.time, bpmOf(points[0]!)];
  const tempos = [{ at: 0, bpm }];
  for (const point of points.slice(1)) {
    const length = MINUTE / bpm;
    const span = point.time - time;
    if (span > ON_THE_BEAT) {
      const beats = Math.max(1, Math.ceil((span - ROUNDING) / length));
      if (Math.abs(span - beats * length) <= ON_THE_BEAT) {
        time += beats * length;
      } else {
        const reach = Math.min(beats, (span - ON_THE_BEAT) / length);
        const kept = (Math.ceil(reach * SLIVERS_PER_BEAT) - 1) / SLIVERS_PER_BEAT;
        tempos.push({ at: at + kept, bpm: ((beats - kept) * MINUTE) / (span - kept * length) });
        time = point.time;
      }
      at += beats;
    }
    bpm = bpmOf(point);
    tempos.push({ at, bpm });
  }
  return tempos;
}
