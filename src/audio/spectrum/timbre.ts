// What a piece sounds like, as a few numbers that do not depend on its level: the mean and the spread of
// its mel cepstrum, and how sharply its level moves. All are in bels for each band, so they weigh alike.
import { FrameStream } from './frame-stream.js';
import { FrameTransform } from './frame-transform.js';
import { melBank } from './mel.js';
import { makeWindow } from './windows.js';

/** Stored timbres are compared with new ones, so a change to any of these needs a migration of the library. */
const SIZE = 1024;
const HOP = 512;
const BANDS = 40;
const COEFFICIENTS = 12;
/** Below where lossy codecs cut in, so that a copy sounds like its original. */
const MAX_HZ = 10_000;
/** A band counts as no quieter than this share of its frame, and a frame below the other as silent. */
const BAND_FLOOR = 1e-6;
const SILENCE = 1e-4;

export const TIMBRE_LENGTH = 2 * COEFFICIENTS + 1;

const BASIS = Float64Array.from({ length: COEFFICIENTS * BANDS }, (_, i) => {
  const [order, band] = [1 + Math.floor(i / BANDS), i % BANDS];
  return (Math.SQRT2 / BANDS) * Math.cos((Math.PI * order * (band + 0.5)) / BANDS);
});

export class TimbreMeter {
  readonly #stream: FrameStream;
  readonly #levels = new Float64Array(BANDS);
  readonly #sums = new Float64Array(COEFFICIENTS);
  readonly #squares = new Float64Array(COEFFICIENTS);
  #samples = 0;
  #frames = 0;
  #lastLevel: number | undefined;
  #movement = 0;

  constructor(sampleRate: number) {
    const bank = melBank(sampleRate, SIZE, {
      bands: BANDS,
      scale: 'htk',
      norm: 'none',
      maxHz: MAX_HZ,
    });
    const transform = new FrameTransform(makeWindow('hann', SIZE), { bank, removeDc: true });
    this.#stream = new FrameStream(transform, HOP, 0, (rows) => {
      for (let at = 0; at < rows.length; at += BANDS) this.#add(rows.subarray(at, at + BANDS));
    });
  }

  push(mono: Float32Array): void {
    this.#samples += mono.length;
    this.#stream.push(mono);
  }

  /** Silence is all zeros. */
  end(): Float32Array {
    this.#stream.end(Math.max(1, Math.floor((this.#samples - SIZE) / HOP) + 1));
    const count = Math.max(1, this.#frames);
    const means = this.#sums.map((sum) => sum / count);
    const spreads = this.#squares.map((sum, i) =>
      Math.sqrt(Math.max(0, sum / count - means[i]! ** 2)),
    );
    return Float32Array.of(...means, ...spreads, this.#movement / count);
  }

  #add(powers: Float32Array): void {
    const total = powers.reduce((sum, power) => sum + power, 0);
    if (!(total > SILENCE && total < Infinity)) return;
    const levels = this.#levels;
    for (let band = 0; band < BANDS; band++)
      levels[band] = Math.log10(powers[band]! / total + BAND_FLOOR);
    for (let i = 0; i < COEFFICIENTS; i++) {
      let sum = 0;
      for (let band = 0; band < BANDS; band++) sum += levels[band]! * BASIS[i * BANDS + band]!;
      this.#sums[i]! += sum;
      this.#squares[i]! += sum * sum;
    }
    const level = Math.log10(total);
    this.#movement += Math.abs(level - (this.#lastLevel ?? level));
    this.#lastLevel = level;
    this.#frames++;
  }
}
