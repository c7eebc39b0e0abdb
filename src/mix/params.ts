// What drives an effect. A mix's rows give these; a live control need only be another `Param`.
import type { Curve } from '../events/rows.js';
import { TempoMap } from '../time/tempo-map.js';
import { type Beats, type Frames, FRAMES_PER_MINUTE } from '../time/units.js';
import { ease } from './blend.js';
import { CurveShape, curveFunction } from './curve.js';
import { MAX_BLOCK } from './processor.js';
import { type Interval, rampIn } from './span.js';

/** A number for each frame. Asking for them allocates nothing. */
export interface Param {
  /** Its one value, if it never changes. */
  readonly steady: number | undefined;
  /** The values from frame `start` of the mix on, until the next call. Frames must not go back. */
  values(start: Frames, frames: Frames): Float64Array;
}

class Steady implements Param {
  readonly steady: number;
  readonly #values: Float64Array;

  constructor(value: number) {
    this.steady = value;
    this.#values = new Float64Array(MAX_BLOCK).fill(value);
  }

  values(): Float64Array {
    return this.#values;
  }
}

/** A curve, spread evenly over the beats from `at` to `until`. */
export interface CurvePiece extends Interval {
  readonly curve: Curve;
  readonly at: Beats;
  readonly until: Beats;
}

/** Pieces lie end to end. Where one does not start at the last one's value, it glides from there. */
export function curveParam(pieces: readonly CurvePiece[], tempo: TempoMap): Param {
  const { curve } = pieces[0]!;
  const isSteady = typeof curve === 'number' && pieces.every((piece) => piece.curve === curve);
  return isSteady ? new Steady(curve) : new Automation(pieces, tempo);
}

class Automation implements Param {
  readonly steady = undefined;
  readonly #values = new Float64Array(MAX_BLOCK);
  readonly #tempo: TempoMap;
  readonly #pieces: (CurvePiece & { shape: CurveShape; glide: Frames; glidesFrom: number })[];
  #index = 0;

  constructor(pieces: readonly CurvePiece[], tempo: TempoMap) {
    this.#tempo = tempo;
    this.#pieces = pieces.map((piece, i) => {
      const first = curveFunction(piece.curve)(0);
      const glidesFrom = i > 0 ? curveFunction(pieces[i - 1]!.curve)(1) : first;
      const glide = glidesFrom === first ? 0 : rampIn(piece);
      const end = i < pieces.length - 1 ? piece.end : Infinity;
      return { ...piece, end, shape: new CurveShape(piece.curve), glide, glidesFrom };
    });
  }

  values(start: Frames, frames: Frames): Float64Array {
    const values = this.#values;
    for (let first = 0, end; first < frames; first = end) {
      while (this.#pieces[this.#index]!.end <= start + first) this.#index++;
      const piece = this.#pieces[this.#index]!;
      const { at, glide, glidesFrom } = piece;
      const scale = 1 / (piece.until - at);
      end = Math.min(frames, piece.end - start) | 0;
      this.#tempo.fillBeats(values, first, end, start);
      for (let i = first; i < end; i++) values[i] = (values[i]! - at) * scale;
      piece.shape.apply(values, first, end);
      const since = start - piece.start + 1;
      for (let i = first; glide > 0 && i < end && since + i <= glide; i++) {
        values[i] = glidesFrom + (values[i]! - glidesFrom) * ease((since + i) / (glide + 1));
      }
    }
    return values;
  }
}

/** The cycles of a repeating effect. */
export interface Cycle {
  /** Cycles since the first began. A whole number is passed on the frame nearest to its time. */
  readonly phase: Param;
  /** Frames in a cycle. */
  readonly period: Param;
  /** No period is longer. */
  readonly longest: number;
}

/** Cycles from beat `at` on: `bpm` a minute, or else one on each beat of the mix. */
export function cycleOf(span: Interval, at: Beats, bpm: number | undefined, mix: TempoMap): Cycle {
  const tempo = bpm === undefined ? mix : new TempoMap([{ at, bpm, frame: span.start }]);
  const phases = new Float64Array(MAX_BLOCK);
  const periods = new Float64Array(MAX_BLOCK);
  const [slowest, fastest] = tempo.rangeWithin(span.start, span.end + 1);
  const longest = FRAMES_PER_MINUTE / slowest;
  return {
    longest,
    phase: {
      steady: undefined,
      values(start, frames) {
        tempo.fillBeats(phases, 0, frames, start, 0.5);
        for (let i = 0; i < frames; i++) phases[i]! -= at;
        return phases;
      },
    },
    period:
      slowest === fastest
        ? new Steady(longest)
        : {
            steady: undefined,
            values(start, frames) {
              tempo.fillPeriods(periods, frames, start, span.start);
              return periods;
            },
          },
  };
}
