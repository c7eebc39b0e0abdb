// One step of a phase vocoder; `native/grain.cc` is the same in SIMD.
//
// Each peak of the spectrum is turned so that it carries on from the grain before. The bins around a
// peak turn with it (Laroche and Dolson's identity phase locking), and both channels turn alike, which
// keeps the stereo image. Bins lie at odd half-multiples of the grain's frequency: a real signal then
// needs just one complex FFT of half its length, and no bin is a special case.

/** 85 ms, which parts the notes of a low chord. */
export const GRAIN = 4096;
export const HOP = GRAIN / 4;
const BINS = GRAIN / 2;

/** The last grain's spectra (real and imaginary, left and right), its power, and its turns. */
export const GRAIN_STATE = 6 * BINS;
const POWER = 4 * BINS;
const TURNS = 5 * BINS;

/** At an attack, a peak whose power has grown by this much is new, and keeps its own phase. */
const NEW_PEAK = 2;
/** Grains that are closer than this on the tape tell too little of a peak's frequency. */
const MIN_ADVANCE = 64;
/** A peak in the lowest bins is an offset, which turning would only scale. */
const LOWEST_TURNED = 2;
/** The squares of Hann windows a quarter apart add up to 1.5. */
const SCALE = 1 / (1.5 * BINS);

let work: ReturnType<typeof makeWork> | undefined;

function makeWork() {
  const table = (length: number, at: (i: number) => number) =>
    new Float64Array(length).map((_, i) => at(i));
  const reversed = new Uint16Array(BINS);
  for (let i = 1; i < BINS; i++) reversed[i] = (reversed[i >> 1]! >> 1) | ((i & 1) * (BINS / 2));
  return {
    reversed,
    window: table(GRAIN, (n) => Math.sin((Math.PI * n) / GRAIN) ** 2),
    cos: table(GRAIN, (n) => Math.cos((Math.PI * n) / GRAIN)),
    sin: table(GRAIN, (n) => Math.sin((Math.PI * n) / GRAIN)),
    re: new Float64Array(BINS),
    im: new Float64Array(BINS),
    next: new Float32Array(GRAIN_STATE),
    rotors: new Float64Array(2 * BINS),
  };
}

/**
 * Adds the grain at index `from` of `source` to `target` at index `to`; both are interleaved stereo.
 * It lies `advance` frames after the last on the tape, and is heard one `HOP` after it. With `settle`
 * n above 0, each peak loses 1/n of the turn that it would have after `slack` more frames of stretch.
 */
export function addGrain(
  state: Float32Array,
  source: Float32Array,
  from: number,
  advance: number,
  isAttack: boolean,
  settle: number,
  slack: number,
  target: Float32Array,
  to: number,
): void {
  const { next } = (work ??= makeWork());
  next.fill(0, POWER, TURNS);
  analyse(source, from, 0);
  analyse(source, from, 1);
  for (let first = 0, end; first < BINS; first = end) {
    let peak = first;
    while (peak + 1 < BINS && next[POWER + peak + 1]! > next[POWER + peak]!) peak++;
    end = peak + 1;
    while (end < BINS && !(next[POWER + end]! > next[POWER + end - 1]!)) end++;
    turnPeak(state, peak, first, end, advance, isAttack, settle, slack);
  }
  synthesize(target, to, 0);
  synthesize(target, to, 1);
  state.set(next);
}

/** The FFT's lower half holds the even bins, and its upper half the odd ones, mirrored. */
const binOf = (k: number) => (k < BINS / 2 ? 2 * k : GRAIN - 1 - 2 * k);

function analyse(source: Float32Array, from: number, channel: number): void {
  const { window, cos, sin, re, im, reversed, next } = work!;
  for (let n = 0; n < BINS; n++) {
    const early = source[from + channel + 2 * n]! * window[n]!;
    const late = source[from + channel + 2 * (n + BINS)]! * window[n + BINS]!;
    re[reversed[n]!] = early * cos[n]! - late * sin[n]!;
    im[reversed[n]!] = -early * sin[n]! - late * cos[n]!;
  }
  transform(re, im);
  for (let k = 0; k < BINS; k++) {
    const bin = binOf(k);
    next[channel * GRAIN + bin] = re[k]!;
    next[channel * GRAIN + BINS + bin] = bin & 1 ? -im[k]! : im[k]!;
    next[POWER + bin]! += re[k]! * re[k]! + im[k]! * im[k]!;
  }
}

/** Angles are in turns, and frequencies in turns a frame. */
function turnPeak(
  last: Float32Array,
  peak: number,
  first: number,
  end: number,
  advance: number,
  isAttack: boolean,
  settle: number,
  slack: number,
): void {
  const { next, rotors } = work!;
  const below = POWER + Math.max(peak - 1, 0);
  const above = POWER + Math.min(peak + 1, BINS - 1);
  const power = next[POWER + peak]!;
  const former = Math.max(last[below]!, last[POWER + peak]!, last[above]!);
  let turn = 0;
  if (peak >= LOWEST_TURNED && !(isAttack && power > NEW_PEAK * former)) {
    let real = 0;
    let imaginary = 0;
    for (let i = peak; i < POWER; i += GRAIN) {
      real += next[i]! * last[i]! + next[i + BINS]! * last[i + BINS]!;
      imaginary += next[i + BINS]! * last[i]! - next[i]! * last[i + BINS]!;
    }
    const moved = Math.atan2(imaginary, real) / (2 * Math.PI);
    // Under a Hann window, this is exact for a steady tone. The phase then refines it.
    const low = Math.sqrt(next[below]!);
    const high = Math.sqrt(next[above]!);
    const frequency =
      (peak + 0.5 + (2 * (high - low)) / (low + 2 * Math.sqrt(power) + high)) / GRAIN;
    const excess = moved - frequency * advance;
    const error = excess - Math.round(excess);
    const refined = advance < MIN_ADVANCE ? frequency : frequency + error / advance;
    turn = last[TURNS + peak]! + refined * HOP - moved;
    const final = turn + refined * slack;
    if (settle > 0) turn -= (final - Math.round(final)) / settle;
    turn -= Math.round(turn);
  }
  const cos = Math.cos(2 * Math.PI * turn);
  const sin = Math.sin(2 * Math.PI * turn);
  for (let bin = first; bin < end; bin++) {
    next[TURNS + bin] = turn;
    rotors[bin] = cos;
    rotors[BINS + bin] = sin;
  }
}

function synthesize(target: Float32Array, to: number, channel: number): void {
  const { window, cos, sin, re, im, reversed, next, rotors } = work!;
  for (let k = 0; k < BINS; k++) {
    const bin = binOf(k);
    const real = next[channel * GRAIN + bin]!;
    const imaginary = next[channel * GRAIN + BINS + bin]!;
    const turned = real * rotors[BINS + bin]! + imaginary * rotors[bin]!;
    re[reversed[k]!] = real * rotors[bin]! - imaginary * rotors[BINS + bin]!;
    im[reversed[k]!] = bin & 1 ? -turned : turned;
  }
  // With the parts swapped, the transform is its own inverse.
  transform(im, re);
  for (let n = 0; n < BINS; n++) {
    const early = re[n]! * cos[n]! - im[n]! * sin[n]!;
    const late = -re[n]! * sin[n]! - im[n]! * cos[n]!;
    target[to + channel + 2 * n]! += early * window[n]! * SCALE;
    target[to + channel + 2 * (n + BINS)]! += late * window[n + BINS]! * SCALE;
  }
}

/** A radix-2 FFT in place, of input in bit-reversed order. */
function transform(re: Float64Array, im: Float64Array): void {
  const { cos, sin } = work!;
  for (let half = 1; half < BINS; half *= 2) {
    const step = (GRAIN / half) | 0;
    for (let start = 0; start < BINS; start += 2 * half) {
      for (let a = start, angle = 0; a < start + half; a++, angle += step) {
        const b = a + half;
        const real = re[b]! * cos[angle]! + im[b]! * sin[angle]!;
        const imaginary = im[b]! * cos[angle]! - re[b]! * sin[angle]!;
        re[b] = re[a]! - real;
        im[b] = im[a]! - imaginary;
        re[a]! += real;
        im[a]! += imaginary;
      }
    }
  }
}
