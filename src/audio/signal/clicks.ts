import * as v from 'valibot';
import { GroovelogError } from '../../errors.js';
import { SAMPLE_RATE } from '../../time/units.js';
import { fields, list, number, parse } from '../../validate.js';
import { RATE } from '../pcm-input.js';
import type { Pcm } from '../pcm.js';
import { GAIN, PITCH, SECONDS, silence } from './checks.js';
import { pitchToFrequency } from './pitch.js';

/** A click that differs from the rest, such as a downbeat's. */
export interface Click {
  /** In seconds. */
  time: number;
  /** In place of the options' pitch. */
  pitch?: number;
  /** In place of the options' gain. */
  gain?: number;
}

/** What `makeClicks` takes. */
export interface ClickOptions {
  /** The default is 48,000. */
  sampleRate?: number;
  /** Of the result, in seconds. The default is up to the end of the last click. */
  duration?: number;
  /** A MIDI pitch. The default is 84, which is 1,047 Hz. */
  pitch?: number;
  /** A click's peak. The default is 0.5. */
  gain?: number;
  /** The seconds in which a click falls by 60 dB, and ends. The default is 0.05. */
  decay?: number;
}

const MAX_CLICKS = 1_000_000;
/** Of all clicks together, since they may overlap: a day of sound at 48 kHz. */
const MAX_CLICK_FRAMES = 2 ** 32;
const LAST_LEVEL = 0.001;

const CLICK = fields({ time: SECONDS, pitch: v.optional(PITCH), gain: v.optional(GAIN) });
const CLICKS = list<number | Click>(
  v.lazy((input) => (typeof input === 'object' ? CLICK : SECONDS)),
  0,
  MAX_CLICKS,
);
const OPTIONS = fields({
  sampleRate: v.optional(RATE, SAMPLE_RATE),
  duration: v.optional(SECONDS),
  pitch: v.optional(PITCH, 84),
  gain: v.optional(GAIN, 0.5),
  decay: v.optional(number(0.001, 10), 0.05),
});

/** Gives mono audio with a click at each time, in seconds and in any order. A click peaks on its first frame. */
export function makeClicks(times: readonly (number | Click)[], options: ClickOptions = {}): Pcm {
  const clicks = parse(CLICKS, times, 'the times').map((time): Click =>
    typeof time === 'number' ? { time } : time,
  );
  const { sampleRate, duration, decay, ...usual } = parse(OPTIONS, options, 'makeClicks options');
  const frameAt = (seconds: number) => Math.round(seconds * sampleRate);
  const length = frameAt(decay);
  if (clicks.length * length > MAX_CLICK_FRAMES) {
    const message = `the clicks have more than the limit of ${MAX_CLICK_FRAMES} frames together`;
    throw new GroovelogError('out_of_range', message);
  }
  const end = clicks.reduce((last, { time }) => Math.max(last, frameAt(time) + length), 0);
  const pcm = silence(duration === undefined ? end : frameAt(duration), sampleRate, 1);
  for (const { time, pitch = usual.pitch, gain = usual.gain } of clicks) {
    const cycles = pitchToFrequency(pitch) / sampleRate;
    if (cycles >= 0.5) {
      const message = `a click's pitch of ${pitch} is too high for a sampleRate of ${sampleRate}`;
      throw new GroovelogError('invalid_argument', message);
    }
    const place = pcm.samples.subarray(frameAt(time), frameAt(time) + length);
    ring(place, gain, 2 * Math.PI * cycles, LAST_LEVEL ** (1 / length));
  }
  return pcm;
}

/** Adds a cosine that turns by `angle` and shrinks by `damping` with each frame. */
function ring(samples: Float32Array, peak: number, angle: number, damping: number): void {
  const [cos, sin] = [damping * Math.cos(angle), damping * Math.sin(angle)];
  for (let i = 0, real = peak, imaginary = 0; i < samples.length; i++) {
    samples[i]! += real;
    const next = real * cos - imaginary * sin;
    imaginary = real * sin + imaginary * cos;
    real = next;
  }
}
