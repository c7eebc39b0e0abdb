// Band-limited rate conversion by a Kaiser-windowed sinc. The response is flat to 90% of the lower
// Nyquist frequency (19.8 kHz of 44.1 kHz audio) and 100 dB down from that frequency on. The filter
// is centred, so output frame k is the signal at time k / outputRate, with no delay. Positions are
// whole numbers of 1/up frames, so there is no drift, and the chunk sizes do not affect the result.
import { backend } from './kernels.js';
import { sincTable } from './sinc.js';

/** Taps at the lower of the two rates; with BETA they give the figures above. */
const BASE_TAPS = 144;
const BETA = 10.7;
const CUTOFF = 0.951;
/** Rows of the table for one frame at the lower rate. Blending neighbours errs by −118 dB. */
const BASE_PHASES = 1024;

export class Resampler {
  readonly #channelCount: number;
  readonly #up: number;
  readonly #down: number;
  readonly #taps: number;
  readonly #phases: number;
  readonly #table: Float32Array;
  /** Interleaved. It starts at the first frame that the next output needs. */
  #input: Float32Array;
  #buffered: number;
  #phase = 0;

  constructor(inputRate: number, outputRate: number, channelCount: number) {
    const common = greatestCommonDivisor(inputRate, outputRate);
    const stretch = Math.max(1, inputRate / outputRate);
    this.#channelCount = channelCount;
    this.#up = outputRate / common;
    this.#down = inputRate / common;
    this.#taps = 16 * Math.ceil((BASE_TAPS * stretch) / 16);
    this.#phases = Math.min(this.#up, Math.ceil(BASE_PHASES / stretch));
    this.#table = sincTable(this.#taps, this.#phases, CUTOFF / stretch, BETA);
    // The silence before the start.
    this.#buffered = this.#taps / 2 - 1;
    this.#input = new Float32Array(this.#taps * channelCount);
  }

  /** Takes interleaved frames, and gives as many as they complete. */
  push(samples: Float32Array): Float32Array {
    this.#append(samples);
    const reach = (this.#buffered - this.#taps + 1) * this.#up - this.#phase;
    const frames = Math.max(0, Math.ceil(reach / this.#down));
    const output = new Float32Array(frames * this.#channelCount);
    backend().kernels.runPolyphase(
      this.#table,
      this.#taps,
      this.#phases,
      this.#up,
      this.#down,
      this.#input.subarray(0, this.#buffered * this.#channelCount),
      this.#channelCount,
      this.#phase,
      output,
    );
    const position = this.#phase + frames * this.#down;
    this.#phase = position % this.#up;
    this.#drop(Math.floor(position / this.#up));
    return output;
  }

  /** Gives the rest. In all, n frames in make ⌈n · outputRate / inputRate⌉ frames out. */
  end(): Float32Array {
    return this.push(new Float32Array((this.#taps / 2) * this.#channelCount));
  }

  #append(samples: Float32Array): void {
    const held = this.#buffered * this.#channelCount;
    if (held + samples.length > this.#input.length) {
      const old = this.#input.subarray(0, held);
      this.#input = new Float32Array(held + samples.length + this.#taps * this.#channelCount);
      this.#input.set(old);
    }
    this.#input.set(samples, held);
    this.#buffered += samples.length / this.#channelCount;
  }

  #drop(frames: number): void {
    this.#input.copyWithin(0, frames * this.#channelCount, this.#buffered * this.#channelCount);
    this.#buffered -= frames;
  }
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
