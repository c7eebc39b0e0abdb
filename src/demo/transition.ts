// The rows that take a mix from one deck to the other.
import type { Curve, MixRow } from '../events/rows.js';
import type { Beats } from '../time/units.js';

const quarterSine = Array.from({ length: 9 }, (_, i) => +Math.sin((i * Math.PI) / 16).toFixed(4));
const FADE_IN: Curve = { shape: 'cubic', points: quarterSine };
const FADE_OUT: Curve = { shape: 'cubic', points: quarterSine.toReversed() };
const BASS_CUT_DB = -30;
/** In hertz, at even steps of pitch. */
const SWEEP: Curve = { shape: 'cubic', points: [30, 100, 330, 1100, 3600] };
/** A change of tempo that goes unnoticed, as the logarithm of its ratio. */
const SMOOTH_STEP = 0.01;

/** An equal-power fade. Halfway the bass changes decks, and a high-pass starts to sweep the old away. */
export function handOver(from: number, to: number, at: Beats, length: Beats): MixRow[] {
  const [middle, until] = [at + length / 2, at + length];
  return [
    { type: 'volume', at, until, deck: to, gain: FADE_IN },
    { type: 'volume', at, until, deck: from, gain: FADE_OUT },
    { type: 'eq', at, until: middle, deck: to, band: 'low', db: BASS_CUT_DB },
    { type: 'eq', at: middle, until, deck: from, band: 'low', db: BASS_CUT_DB },
    { type: 'filter', at: middle, until, deck: from, mode: 'highpass', hz: SWEEP },
  ];
}

/** Reaches the new tempo by the end, in as few steps as sound smooth, but at most one a beat. */
export function tempoRamp(from: number, to: number, at: Beats, length: Beats): MixRow[] {
  const change = Math.log(to / from);
  if (Math.abs(change) < SMOOTH_STEP / 2) return [{ type: 'tempo', at, bpm: to }];
  const stride = [4, 2].find((beats) => Math.abs(change) * beats <= SMOOTH_STEP * length) ?? 1;
  const steps = length / stride;
  return Array.from({ length: steps + 1 }, (_, i) => ({
    type: 'tempo',
    at: at + i * stride,
    bpm: i === steps ? to : +(from * Math.exp((change * (i + 1)) / (steps + 1))).toFixed(3),
  }));
}
