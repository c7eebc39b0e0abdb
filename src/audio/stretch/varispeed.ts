import { type Path, pieceAt, slopeOf } from '../../time/path.js';
import { backend } from '../kernels.js';
import { sincTable } from '../sinc.js';
import { MAX_LOCATE, reverseFrames, type Tape } from './tape.js';

/** At a speed of 1 or less these are flat to 19.7 kHz, and 90 dB down from 24 kHz on. */
const BASE_TAPS = 64;
const BASE_PHASES = 256;
const BETA = 9;
const CUTOFF = 0.91;
/** A faster tape needs a narrower filter. There is one for each semitone; past the last, sound aliases. */
export const MAX_SEMITONES = 48;

/** No frame further than this from the path is read. */
export const VARISPEED_REACH = (BASE_TAPS * 2 ** (MAX_SEMITONES / 12)) / 2;

const PIECE_FRAMES = 2048;

interface Filter {
  readonly taps: number;
  readonly table: Float32Array;
}

const filters: Filter[] = [];

/** Making one takes milliseconds, so a real-time thread asks for each ahead of need. */
export function filterFor(speed: number): Filter {
  const semitones = Math.max(0, Math.min(MAX_SEMITONES, Math.ceil(12 * Math.log2(speed))));
  if (filters[semitones]) return filters[semitones];
  const stretch = 2 ** (semitones / 12);
  const taps = 8 * Math.ceil((BASE_TAPS * stretch) / 8);
  const weights = sincTable(taps, Math.ceil(BASE_PHASES / stretch), CUTOFF / stretch, BETA);
  const table = new Float32Array(2 * weights.length).map((_, i) => weights[i >> 1]!);
  return (filters[semitones] = { taps, table });
}

/**
 * Plays a tape along a path, in either direction, so that pitch follows speed. It keeps no state. Where
 * the path steps from one whole frame to the next, the samples pass unchanged.
 */
export class Varispeed {
  readonly #tape: Tape;
  readonly #path: Path;
  readonly #slopes: Float64Array;
  /** For each piece of the path; none where it is copied. */
  readonly #filters: (Filter | undefined)[];
  readonly #positions: Float64Array;
  readonly #kernels = backend().kernels;

  /** The path's times are whole frames. */
  constructor(tape: Tape, path: Path, maxFrames: number) {
    this.#tape = tape;
    this.#path = path;
    this.#slopes = new Float64Array(path.times.length - 1).map((_, i) => slopeOf(path, i));
    this.#filters = Array.from(this.#slopes, (slope, i) =>
      Math.abs(slope) === 1 && Number.isInteger(path.positions[i])
        ? undefined
        : filterFor(Math.abs(slope)),
    );
    this.#positions = new Float64Array(this.#filters.some(Boolean) ? maxFrames : 0);
  }

  /** Overwrites the first frames of `target` with the sound from time `start` on. */
  render(target: Float32Array, start: number, frames: number): void {
    const { times } = this.#path;
    for (let first = 0, end; first < frames; first = end) {
      const piece = pieceAt(this.#path, start + first);
      const fit = (MAX_LOCATE - 2 * VARISPEED_REACH - 2) / Math.abs(this.#slopes[piece]!);
      end = Math.min(frames, first + Math.ceil(Math.min(fit, PIECE_FRAMES))) | 0;
      if (piece + 2 < times.length) end = Math.min(end, times[piece + 1]! - start) | 0;
      const filter = this.#filters[piece];
      if (filter) this.#resample(filter, piece, start, target, first, end);
      else this.#copy(piece, start, target, first, end);
    }
  }

  #copy(piece: number, start: number, target: Float32Array, first: number, end: number): void {
    const step = this.#slopes[piece]! | 0;
    const from = this.#path.positions[piece]! + (start + first - this.#path.times[piece]!) * step;
    const source = this.#tape.samples;
    const frames = end - first;
    if (step > 0) {
      this.#kernels.copyFrames(source, this.#tape.locate(from, frames), target, 2 * first, frames);
    } else {
      reverseFrames(
        source,
        this.#tape.locate(from - frames + 1, frames),
        target,
        2 * first,
        frames,
      );
    }
  }

  #resample(
    { taps, table }: Filter,
    piece: number,
    start: number,
    target: Float32Array,
    first: number,
    end: number,
  ): void {
    const positions = this.#positions;
    const origin = this.#path.positions[piece]!;
    const elapsed = start - this.#path.times[piece]!;
    const slope = this.#slopes[piece]!;
    for (let i = first; i < end; i++) positions[i] = origin + (elapsed + i) * slope;
    const low = Math.floor(Math.min(positions[first]!, positions[end - 1]!));
    const high = Math.floor(Math.max(positions[first]!, positions[end - 1]!));
    const at = this.#tape.locate(low - taps / 2 + 1, high - low + taps);
    this.#kernels.interpolate(
      table,
      taps,
      this.#tape.samples,
      at / 2 - low,
      positions,
      target,
      first,
      end,
    );
  }
}
