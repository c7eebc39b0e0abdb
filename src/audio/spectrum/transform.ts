// Windowed real FFTs; `native/stft.cc` does the same, many frames at a time.
//
// The N real samples of a frame are taken as N/2 complex ones, transformed, and then untangled into
// the spectrum of the even samples and that of the odd. Each step is rounded to single precision in
// the native kernel's order, so the two agree to the last bit.
const { fround } = Math;

/** What is made of each bin. */
export const [COMPLEX, MAGNITUDE, POWER] = [0, 1, 2];

/**
 * Fills `out` with one row for each frame; frames start `hop` samples apart, and all lie in `samples`.
 *
 * @param halfWindow Half of each of the window's values, since untangling doubles everything.
 * @param twiddles The cosine and the sine of −2πk/N, for k up to N.
 * @param spans For each band of a filter bank, its first bin and its number of bins. If there are
 * any bands, a row holds them and not the bins.
 * @param weights The weights of all the bands, one band after another.
 */
export function transformFrames(
  halfWindow: Float32Array,
  twiddles: Float32Array,
  removeDc: boolean,
  spectrum: number,
  spans: Uint32Array,
  weights: Float32Array,
  samples: Float32Array,
  hop: number,
  out: Float32Array,
): void {
  const size = halfWindow.length;
  const half = size / 2;
  const z = new Float32Array(size);
  const values = new Float32Array((half + 1) * (spectrum === COMPLEX ? 2 : 1));
  const width = spans.length / 2 || values.length;
  // The transform leaves bin k at the place whose bits are k's reversed.
  const places = new Uint32Array(half);
  for (let k = 1; k < half; k++) places[k] = (places[k >> 1]! + (k & 1) * half) >> 1;

  for (let row = 0, start = 0; row + width <= out.length; row += width, start += hop) {
    const mean = removeDc ? meanOf(samples, start, size) : 0;
    for (let i = 0; i < size; i++) z[i] = fround(samples[start + i]! - mean) * halfWindow[i]!;
    fft(z, twiddles);
    untangle(z, places, twiddles, spectrum, values);
    if (spans.length === 0) out.set(values, row);
    else filter(values, spans, weights, out, row);
  }
}

function meanOf(samples: Float32Array, start: number, size: number): number {
  let total = 0;
  for (let k = 0; k < 4; k++) {
    let sum = 0;
    for (let i = k; i < size; i += 4) sum += samples[start + i]!;
    total += sum;
  }
  return fround(total / size);
}

/** Decimation in frequency, in place: radix 4, and then one step of radix 2 if that is left. */
function fft(z: Float32Array, twiddles: Float32Array): void {
  let length = z.length;
  for (let stride = 4; length >= 8; length /= 4, stride *= 4) {
    const step = length / 4;
    for (let block = 0; block < z.length; block += length) {
      for (let a = block, twiddle = 0; a < block + step; a += 2, twiddle += stride) {
        butterfly(z, a, step);
        if (length === 8) continue;
        turn(z, a + step, twiddles, 2 * twiddle);
        turn(z, a + 2 * step, twiddles, twiddle);
        turn(z, a + 3 * step, twiddles, 3 * twiddle);
      }
    }
  }
  for (let block = 0; length === 4 && block < z.length; block += 4) {
    for (let i = block; i < block + 2; i++) {
      const first = z[i]!;
      z[i] = first + z[i + 2]!;
      z[i + 2] = first - z[i + 2]!;
    }
  }
}

function butterfly(z: Float32Array, a: number, step: number): void {
  const b = a + step;
  const c = b + step;
  const d = c + step;
  const sRe = fround(z[a]! + z[c]!);
  const sIm = fround(z[a + 1]! + z[c + 1]!);
  const tRe = fround(z[a]! - z[c]!);
  const tIm = fround(z[a + 1]! - z[c + 1]!);
  const uRe = fround(z[b]! + z[d]!);
  const uIm = fround(z[b + 1]! + z[d + 1]!);
  const vRe = fround(z[b]! - z[d]!);
  const vIm = fround(z[b + 1]! - z[d + 1]!);
  z[a] = sRe + uRe;
  z[a + 1] = sIm + uIm;
  z[b] = sRe - uRe;
  z[b + 1] = sIm - uIm;
  z[c] = tRe + vIm;
  z[c + 1] = tIm - vRe;
  z[d] = tRe - vIm;
  z[d + 1] = tIm + vRe;
}

/** Multiplies the complex number at `at` by a twiddle. */
function turn(z: Float32Array, at: number, twiddles: Float32Array, twiddle: number): void {
  const re = z[at]!;
  const im = z[at + 1]!;
  z[at] = fround(re * twiddles[twiddle]!) - fround(im * twiddles[twiddle + 1]!);
  z[at + 1] = fround(re * twiddles[twiddle + 1]!) + fround(im * twiddles[twiddle]!);
}

function untangle(
  z: Float32Array,
  places: Uint32Array,
  twiddles: Float32Array,
  spectrum: number,
  values: Float32Array,
): void {
  const half = places.length;
  const odd = new Float32Array(2);
  for (let k = 0; k <= half / 2; k++) {
    const a = 2 * places[k]!;
    const b = 2 * places[(half - k) % half]!;
    const evenRe = fround(z[a]! + z[b]!);
    const evenIm = fround(z[a + 1]! - z[b + 1]!);
    odd[0] = z[a + 1]! + z[b + 1]!;
    odd[1] = z[b]! - z[a]!;
    turn(odd, 0, twiddles, 2 * k);
    put(values, spectrum, k, fround(evenRe + odd[0]), fround(evenIm + odd[1]));
    put(values, spectrum, half - k, fround(evenRe - odd[0]), fround(odd[1] - evenIm));
  }
}

function put(values: Float32Array, spectrum: number, bin: number, re: number, im: number): void {
  if (spectrum === COMPLEX) {
    values[2 * bin] = re;
    values[2 * bin + 1] = im;
  } else {
    const power = fround(fround(re * re) + fround(im * im));
    values[bin] = spectrum === MAGNITUDE ? Math.sqrt(power) : power;
  }
}

function filter(
  power: Float32Array,
  spans: Uint32Array,
  weights: Float32Array,
  out: Float32Array,
  row: number,
): void {
  for (let band = 0, weight = 0; 2 * band < spans.length; band++) {
    let sum = 0;
    for (let bin = spans[2 * band]!, end = bin + spans[2 * band + 1]!; bin < end; bin++) {
      sum = fround(sum + fround(power[bin]! * weights[weight++]!));
    }
    out[row + band] = sum;
  }
}
