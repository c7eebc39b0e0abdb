// A deck's gain at one stage: the product of its volume rows.
//
// It is the product that is smoothed, not each row. Where one fade hands over to the next at the same
// level there is no step, so nothing is smoothed; easing each row in from 1 would put a blip there.
// Likewise a row that starts or ends with the deck's sound keeps its full effect to the edge.
import { backend } from '../../audio/kernels.js';
import type { TempoMap } from '../../time/tempo-map.js';
import type { Frames } from '../../time/units.js';
import { curveFunction } from '../curve.js';
import { type CurvePiece, curveParam, type Param } from '../params.js';
import { MAX_BLOCK, type Processor } from '../processor.js';
import { partsOf, Schedule } from '../schedule.js';
import { type Interval, rampIn, type Span } from '../span.js';

/** Keeps the product of any number of loud rows finite. */
const MAX_GAIN = 1e9;

/** Added to the product: a line that is 0 at the frame `zero`, just outside it. */
interface Ramp extends Interval {
  readonly zero: Frames;
  readonly slope: number;
}

export interface VolumePlan {
  readonly factors: readonly CurvePiece[];
  readonly ramps: readonly Ramp[];
}

/** `soundsThrough` tells whether the deck's sound goes on unbroken from the frame before to this one. */
export function planVolume(
  spans: readonly Span<'volume'>[],
  tempo: TempoMap,
  soundsThrough: (frame: Frames) => boolean,
): VolumePlan {
  const factors = spans.map(({ row, ...span }) => ({ ...span, at: row.at, curve: row.gain }));
  const schedule = new Schedule(factors, (piece) => ({ ...piece, of: curveFunction(piece.curve) }));
  const ramps: Ramp[] = [];
  let before: typeof schedule.active = [];
  for (const [{ start: edge }, active] of partsOf(schedule, { start: 0, end: Infinity })) {
    const beat = tempo.beatAt(edge);
    const productOf = (terms: typeof active) =>
      terms.reduce((product, { at, until, of }) => {
        return Math.min(product * of((beat - at) / (until - at)), MAX_GAIN);
      }, 1);
    const step = productOf(active) - productOf(before);
    if (step !== 0 && soundsThrough(edge)) {
      // The step is spread over the inside of the row that caused it.
      const starting = active.filter(({ start }) => start === edge);
      const causes = starting.length > 0 ? starting : before.filter(({ end }) => end === edge);
      const length = Math.max(...causes.map(rampIn));
      const slope = step / (length + 1);
      ramps.push(
        starting.length > 0
          ? { start: edge, end: edge + length, zero: edge + length, slope }
          : { start: edge - length, end: edge, zero: edge - length - 1, slope },
      );
    }
    before = [...active];
  }
  return { factors, ramps };
}

export class Volume implements Processor {
  readonly #factors: Schedule<CurvePiece, Param>;
  readonly #ramps: Schedule<Ramp, Ramp>;
  readonly #gains = new Float64Array(MAX_BLOCK);

  constructor({ factors, ramps }: VolumePlan, tempo: TempoMap) {
    this.#factors = new Schedule(factors, (piece) => curveParam([piece], tempo));
    this.#ramps = new Schedule(ramps, (ramp) => ramp);
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    for (let first = 0, count; first < frames; first += count) {
      const now = start + first;
      this.#factors.moveTo(now);
      this.#ramps.moveTo(now);
      const change = Math.min(this.#factors.nextChange, this.#ramps.nextChange);
      count = Math.min(frames - first, change - now) | 0;
      if (this.#factors.active.length > 0) this.#scale(samples, first, now, count);
    }
  }

  #scale(samples: Float32Array, first: number, start: Frames, frames: Frames): void {
    const factors = this.#factors.active;
    const ramps = this.#ramps.active;
    let gains = factors[0]!.values(start, frames);
    for (let k = 1; k < factors.length; k++, gains = this.#gains) {
      const values = factors[k]!.values(start, frames);
      for (let i = 0; i < frames; i++) this.#gains[i] = Math.min(gains[i]! * values[i]!, MAX_GAIN);
    }
    for (let k = 0; k < ramps.length; k++, gains = this.#gains) {
      const { zero, slope } = ramps[k]!;
      for (let i = 0; i < frames; i++)
        this.#gains[i] = Math.max(0, gains[i]! + slope * (start + i - zero));
    }
    backend().kernels.scaleFrames(samples, 2 * first, gains, frames);
  }
}
