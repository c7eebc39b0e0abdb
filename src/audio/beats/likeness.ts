import { STEP_RATE } from './onsets.js';
import { laggedProduct, movingMean } from './series.js';

/** How alike a curve is to itself that many steps later: 1 if it repeats exactly, 0 if by chance. */
export type Likeness = (lag: number) => number;

/** Swells slower than this, such as the phrases of speech, are taken out. */
const SWELL = STEP_RATE / 2;

/** A curve that varies by much less than `faint` is like nothing. Lags are worked out on demand. */
export function likenessOf(curve: Float32Array, faint = 0): Likeness {
  const { length } = curve;
  const centred = movingMean(curve, SWELL).map((swell, i) => curve[i]! - swell);
  const variance = laggedProduct(centred, centred, 0) / length + faint ** 2 || 1;
  const known: number[] = [];
  // A lag that leaves little overlap has little to go on, so it is not scaled up in full.
  const at = (lag: number) =>
    (known[lag] ??=
      laggedProduct(centred, centred, lag) / Math.max(length - lag, length / 2) / variance);
  return (lag) => {
    const whole = Math.floor(lag);
    return at(whole) + (lag - whole) * (at(whole + 1) - at(whole));
  };
}
