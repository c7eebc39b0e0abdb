// Second-order filter sections in series; `native/sections.cc` is the same in SIMD.
//
// Each is a state-variable filter with trapezoidal integrators (Zavalishin's). Its state is the energy
// in those integrators whatever the tuning, so unlike a biquad it is stable under any sweep.

/** How a section mixes its high, band and low outputs, given a gain. */
export const LOWPASS = 0;
export const HIGHPASS = 1;
export const LOW_SHELF = 2;
export const HIGH_SHELF = 3;
export const BELL = 4;

/** Keeps any stack of boosts finite. */
const MAX_SAMPLE = 1e9;
/** A state below this is silence, and would soon be a slow subnormal number. */
const MIN_STATE = 1e-100;

/**
 * Filters interleaved stereo in place. `dampings` has 1/Q for each section, and `state` four numbers.
 * `tunings` (tan(π·hz/rate)) and `gains` have a value for each frame, or just one for all. A shelf
 * reaches the square of its gain in each section, and a bell with a gain of −1 is an allpass.
 */
export function runSections(
  shape: number,
  dampings: Float64Array,
  state: Float64Array,
  tunings: Float64Array,
  gains: Float64Array,
  samples: Float32Array,
  frames: number,
): void {
  const tuningStep = tunings.length > 1 ? 1 : 0;
  const gainStep = gains.length > 1 ? 1 : 0;
  for (let frame = 0; frame < frames; frame++) {
    const g = tunings[frame * tuningStep]!;
    const gain = gains[frame * gainStep]!;
    const highShare = shape === LOWPASS ? 0 : shape === HIGH_SHELF ? gain * gain : 1;
    const bandShare = shape <= HIGHPASS ? 0 : gain;
    const lowShare = shape === HIGHPASS ? 0 : shape === LOW_SHELF ? gain * gain : 1;
    for (let channel = 0; channel < 2; channel++) {
      let sample = samples[2 * frame + channel]!;
      for (let section = 0, at = channel; section < dampings.length; section++, at += 4) {
        const k = dampings[section]!;
        const high = (sample - (k + g) * state[at]! - state[at + 2]!) / (1 + g * (k + g));
        const band = state[at]! + g * high;
        const low = state[at + 2]! + g * band;
        state[at] = band + g * high;
        state[at + 2] = low + g * band;
        sample = highShare * high + bandShare * k * band + lowShare * low;
      }
      samples[2 * frame + channel] = Math.max(-MAX_SAMPLE, Math.min(MAX_SAMPLE, sample));
    }
  }
  for (let i = 0; i < state.length; i++) if (Math.abs(state[i]!) < MIN_STATE) state[i] = 0;
}
