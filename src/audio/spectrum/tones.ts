// The colour of a sound: red for its lows, green for its middle and blue for its highs.
//
// A frame's brightness depends on the whole track, so its mel bands are first cut down to a tone:
// the RMS of the low, middle and high bands, and the mean of them all.
import { percentiles } from './percentiles.js';

export const TONE_LENGTH = 4;
const MEAN = 3;

const [LOW_SHARE, MIDDLE_SHARE] = [0.18, 0.35];
const GAINS = [1, 1.18, 1.55];
const GAMMAS = [1.08, 0.92, 0.84];
const DIM_AND_BRIGHT = [0.15, 0.85];
/** Far below the mean mel power of 16-bit dither. */
const SILENCE = 1e-12;

/** Samples near the largest float overflow the transform, and count as silent too. */
const isAudible = (mean: number) => mean > SILENCE && mean < Infinity;

/** Fills `tones` with one for each row of at least three bands. */
export function reduceToTones(rows: Float32Array, bands: number, tones: Float32Array): void {
  const low = Math.round(LOW_SHARE * bands);
  const edges = [0, low, low + Math.round(MIDDLE_SHARE * bands), bands];
  for (let row = 0, out = 0; row < rows.length; row += bands, out += TONE_LENGTH) {
    let sum = 0;
    for (let part = 0; part < 3; part++) {
      const start = row + edges[part]!;
      const end = row + edges[part + 1]!;
      let squares = 0;
      for (let i = start; i < end; i++) {
        const power = rows[i]!;
        sum += power;
        squares += power * power;
      }
      tones[out + part] = Math.sqrt(squares / (end - start));
    }
    tones[out + MEAN] = sum / bands;
  }
}

/** The means at which a track's frames are dimmest and brightest. */
export type Contrast = readonly [dim: number, bright: number];

/** `each` gives all the tones of the track, and is called twice. */
export function contrastOf(each: () => Iterable<Float32Array>): Contrast {
  const [dim, bright] = percentiles(DIM_AND_BRIGHT, function* () {
    for (const tones of each()) {
      const means = new Float32Array(tones.length / TONE_LENGTH);
      let count = 0;
      for (let i = MEAN; i < tones.length; i += TONE_LENGTH) {
        if (isAudible(tones[i]!)) means[count++] = tones[i]!;
      }
      yield means.subarray(0, count);
    }
  });
  return [dim!, bright!];
}

/** Red, green and blue from 0 to 1 for each tone. Silence is black. */
export function paintTones(tones: Float32Array, [dim, bright]: Contrast): Float32Array {
  const colors = new Float32Array((tones.length / TONE_LENGTH) * 3);
  const levels = new Float64Array(3);
  for (let at = 0, out = 0; at < tones.length; at += TONE_LENGTH, out += 3) {
    const mean = tones[at + MEAN]!;
    if (!isAudible(mean)) continue;
    const place = mean >= bright ? 1 : mean <= dim ? 0 : power((mean - dim) / (bright - dim), 0.8);
    const brightness = 0.58 + 0.42 * place;
    let sum = 0;
    for (let part = 0; part < 3; part++)
      sum += levels[part] = Math.log1p(tones[at + part]!) * GAINS[part]!;
    for (let part = 0; part < 3; part++) {
      colors[out + part] = brightness * (0.18 + 0.82 * power(levels[part]! / sum, GAMMAS[part]!));
    }
  }
  return colors;
}

/** Several times quicker than `**`, and exact far beyond single precision. */
const power = (base: number, exponent: number) => Math.exp(Math.log(base) * exponent);
