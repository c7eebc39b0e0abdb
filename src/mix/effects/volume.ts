// A deck's gain: the product of its volume rows.
//
// It is the product that is smoothed, not each row. Where one fade hands over to the next at the same
// level there is no step, so nothing is smoothed; easing each row in from 1 would put a blip there.
// Likewise a row that starts or ends with the deck's sound keeps its full effect to the edge.
import type { MixRowOf, Stored } from '../../events/rows.js';
import type { TempoMap } from '../../time/tempo-map.js';
import { type Frames, SAMPLE_RATE } from '../../time/units.js';
import type { Span } from '../arrangement.js';
import { curveFunction } from '../curve.js';

export type VolumeSpan = Span<Stored<MixRowOf<'volume'>>>;

const RAMP_FRAMES = SAMPLE_RATE * 0.005;
/** Keeps the product of any number of loud rows finite. */
const MAX_GAIN = 1e12;

/** A function of the frame number that holds from `start` up to `end`. */
interface Term {
  readonly start: Frames;
  readonly end: Frames;
  readonly valueAt: (frame: Frames) => number;
}

/** Follows which terms hold, as the frames go by. */
class Sweep {
  active: Term[] = [];
  readonly #terms: readonly Term[];
  #next = 0;

  constructor(terms: readonly Term[]) {
    this.#terms = terms.toSorted((a, b) => a.start - b.start);
  }

  /** Frames must not go back. Gives the frame at which `active` next changes. */
  moveTo(frame: Frames): Frames {
    if (this.active.some(({ end }) => end <= frame)) {
      this.active = this.active.filter(({ end }) => end > frame);
    }
    for (let term; (term = this.#terms[this.#next]) && term.start <= frame; this.#next++) {
      if (term.end > frame) this.active.push(term);
    }
    const nextStart = this.#terms[this.#next]?.start ?? Infinity;
    return this.active.reduce((first, { end }) => Math.min(first, end), nextStart);
  }
}

function productAt(terms: readonly Term[], frame: Frames): number {
  let product = 1;
  for (const term of terms) product = Math.min(product * term.valueAt(frame), MAX_GAIN);
  return product;
}

export class Volume {
  readonly #factors: Sweep;
  readonly #ramps: Sweep;

  /** `isHeard` tells whether the deck plays at a frame. */
  constructor(spans: readonly VolumeSpan[], tempo: TempoMap, isHeard: (frame: Frames) => boolean) {
    const factors = spans.map(({ row, until, start, end }): Term => {
      const curve = curveFunction(row.gain);
      const valueAt = (frame: Frames) => curve((tempo.beatAt(frame) - row.at) / (until - row.at));
      return { start, end, valueAt: typeof row.gain === 'number' ? curve : valueAt };
    });
    this.#factors = new Sweep(factors);
    this.#ramps = new Sweep(rampsFor(factors, isHeard));
  }

  /** Scales interleaved stereo that begins at frame `start` of the mix. Blocks come in order. */
  process(samples: Float32Array, start: Frames): void {
    const end = start + samples.length / 2;
    for (let frame = start; frame < end;) {
      const stop = Math.min(this.#factors.moveTo(frame), this.#ramps.moveTo(frame), end);
      const factors = this.#factors.active;
      const ramps = this.#ramps.active;
      if (factors.length === 0) frame = stop;
      for (let i = 2 * (frame - start); frame < stop; frame++, i += 2) {
        let gain = productAt(factors, frame);
        for (const ramp of ramps) gain += ramp.valueAt(frame);
        samples[i]! *= Math.max(0, gain);
        samples[i + 1]! *= Math.max(0, gain);
      }
    }
  }
}

/** For each step in the product, a term that spreads it over the inside of the row that caused it. */
function rampsFor(factors: readonly Term[], isHeard: (frame: Frames) => boolean): Term[] {
  const ramps: Term[] = [];
  const sweep = new Sweep(factors);
  const roomIn = (terms: Term[]) =>
    terms.reduce((room, { start, end }) => Math.max(room, (end - start) / 2), 0);
  for (let edge = sweep.moveTo(-1), next; edge < Infinity; edge = next) {
    const at = edge;
    const before = productAt(sweep.active, at);
    const ending = sweep.active.filter(({ end }) => end === at);
    next = sweep.moveTo(at);
    const step = productAt(sweep.active, at) - before;
    if (step === 0 || !isHeard(at - 1) || !isHeard(at)) continue;

    const starting = sweep.active.filter(({ start }) => start === at);
    const room = roomIn(starting.length > 0 ? starting : ending);
    const length = Math.floor(Math.min(RAMP_FRAMES, room));
    const slope = step / (length + 1);
    ramps.push(
      starting.length > 0
        ? { start: at, end: at + length, valueAt: (frame) => slope * (frame - at - length) }
        : { start: at - length, end: at, valueAt: (frame) => slope * (frame - at + length + 1) },
    );
  }
  return ramps;
}
