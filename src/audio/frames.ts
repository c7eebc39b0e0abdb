// The short loops of a deck's chain; `native/frames.cc` is the same in SIMD. Samples are interleaved
// stereo, `from`, `to` and `at` are their indices, and `gains` and `shares` have a value for each frame.

export function copyFrames(
  source: Float32Array,
  from: number,
  target: Float32Array,
  to: number,
  frames: number,
): void {
  for (let i = 0; i < 2 * frames; i++) target[to + i] = source[from + i]!;
}

export function addFrames(
  source: Float32Array,
  from: number,
  target: Float32Array,
  to: number,
  frames: number,
): void {
  for (let i = 0; i < 2 * frames; i++) target[to + i]! += source[from + i]!;
}

export function scaleFrames(
  samples: Float32Array,
  at: number,
  gains: Float64Array,
  frames: number,
): void {
  for (let i = 0; i < 2 * frames; i++) samples[at + i]! *= Math.fround(gains[i >> 1]!);
}

/** Moves `dry` toward `wet`. A share of 0 or 1 gives one of them exactly. */
export function blendFrames(
  dry: Float32Array,
  wet: Float32Array,
  shares: Float64Array,
  frames: number,
): void {
  for (let i = 0; i < 2 * frames; i++)
    dry[i] = dry[i]! * (1 - shares[i >> 1]!) + wet[i]! * shares[i >> 1]!;
}

/** What an echo feeds back is untouched up to this level, and never reaches twice it. */
const HEADROOM = 2;
/** A repeat below this is silence, and would soon be a slow subnormal number. */
const MIN_REPEAT = 1e-20;

/** Adds `repeats` to `samples`, and puts the samples with the repeats' feedback into `line`. */
export function echoFrames(
  samples: Float32Array,
  at: number,
  repeats: Float32Array,
  line: Float32Array,
  to: number,
  feedback: Float32Array,
  frames: number,
): void {
  for (let i = 0; i < 2 * frames; i++) {
    const sample = samples[at + i]!;
    const back = repeats[i]! * feedback[0]!;
    const size = Math.abs(back);
    const contained = size > HEADROOM ? (back / size) * HEADROOM * (2 - HEADROOM / size) : back;
    line[to + i] = sample + (size < MIN_REPEAT ? 0 : contained);
    samples[at + i] = sample + repeats[i]!;
  }
}

/**
 * For each block of `frames` frames from the second at `from` on, puts two numbers in `powers`: the sum
 * of its squared samples, and that of their steps from the frame before.
 */
export function measureFrames(
  samples: Float32Array,
  from: number,
  frames: number,
  powers: Float32Array,
): void {
  for (let out = 0, i = from + 2; out < powers.length; out += 2) {
    let whole = 0;
    let highs = 0;
    for (const end = i + 2 * frames; i < end; i++) {
      const step = samples[i]! - samples[i - 2]!;
      whole += samples[i]! * samples[i]!;
      highs += step * step;
    }
    powers[out] = whole;
    powers[out + 1] = highs;
  }
}
