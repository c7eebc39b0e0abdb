/** The weights of 1, −cos x, cos 2x and so on. */
const COSINE_SUMS: Record<Exclude<WindowName, 'gaussian'>, number[]> = {
  hann: [0.5, 0.5],
  hamming: [0.54, 0.46],
  blackman: [0.42, 0.5, 0.08],
  'blackman-harris': [0.35875, 0.48829, 0.14128, 0.01168],
  'blackman-nuttall': [0.3635819, 0.4891775, 0.1365995, 0.0106411],
  nuttall: [0.355768, 0.487396, 0.144232, 0.012604],
  flattop: [0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368],
  none: [1],
};

/** The window that a frame is multiplied by. */
export type WindowName =
  | 'hann'
  | 'hamming'
  | 'blackman'
  | 'blackman-harris'
  | 'blackman-nuttall'
  | 'nuttall'
  | 'flattop'
  | 'gaussian'
  | 'none';

export const WINDOW_NAMES = [...Object.keys(COSINE_SUMS), 'gaussian'] as WindowName[];

/** The Gaussian's standard deviation, as a share of the size. */
const SIGMA = 0.2;

/** A periodic window is a symmetric one that is one longer, without its last value. */
export function makeWindow(name: WindowName, size: number, symmetric = false): Float32Array {
  const period = symmetric ? size - 1 : size;
  return Float32Array.from({ length: size }, (_, n) => {
    if (name === 'gaussian') return Math.exp(-0.5 * ((n - period / 2) / (SIGMA * size)) ** 2);
    const angle = (2 * Math.PI * n) / period - Math.PI;
    return COSINE_SUMS[name].reduce((sum, weight, k) => sum + weight * Math.cos(k * angle), 0);
  });
}
