// Fades and gains.
import * as v from 'valibot';
import { fields, parse } from '../../validate.js';
import type { Pcm } from '../pcm.js';
import { checkSignal, framesOf, GAIN, SECONDS } from './checks.js';

/** Seconds for both ends, or for each. An end that is left out is not faded. */
export type FadeLengths = number | { in?: number; out?: number };

/** What `normalize` takes. */
export interface NormalizeOptions {
  /** The size of the largest sample. The default is 1, which is full scale. */
  peak?: number;
}

const EACH_END = fields({ in: v.optional(SECONDS), out: v.optional(SECONDS) });
export const FADE = v.lazy((input) => (typeof input === 'object' ? EACH_END : SECONDS));
const NORMALIZE_OPTIONS = fields({ peak: v.optional(GAIN, 1) });

/** Gives a copy that fades in and out on a raised cosine. Fades that would overlap shrink in proportion. */
export function fade(pcm: Pcm, seconds: FadeLengths): Pcm {
  const checked = checkSignal(pcm);
  const lengths = parse(FADE, seconds, 'the fade');
  return fadeInPlace({ ...checked, samples: checked.samples.slice() }, lengths);
}

export function fadeInPlace(pcm: Pcm, lengths: FadeLengths): Pcm {
  const { samples, channelCount, sampleRate } = pcm;
  const frames = framesOf(pcm);
  const ends = typeof lengths === 'number' ? { in: lengths, out: lengths } : lengths;
  const [rise, fall] = [(ends.in ?? 0) * sampleRate, (ends.out ?? 0) * sampleRate];
  const share = rise + fall > frames ? frames / (rise + fall) : 1;
  const ramp = (length: number, first: number, direction: number) => {
    for (let i = 0; i < length; i++) {
      const gain = Math.sin((Math.PI * i) / (2 * length)) ** 2;
      const at = (first + direction * i) * channelCount;
      for (let channel = 0; channel < channelCount; channel++) samples[at + channel]! *= gain;
    }
  };
  ramp(Math.round(rise * share), 0, 1);
  ramp(Math.round(fall * share), frames - 1, -1);
  return pcm;
}

/** Gives a copy whose largest sample is at full scale, with one gain for all channels. Silence stays silent. */
export function normalize(pcm: Pcm, options: NormalizeOptions = {}): Pcm {
  const checked = checkSignal(pcm);
  const { peak } = parse(NORMALIZE_OPTIONS, options, 'normalize options');
  const samples = checked.samples.slice();
  scale(samples, peak / (peakOf(samples) || 1));
  return { ...checked, samples };
}

export function scale(samples: Float32Array, gain: number): void {
  for (let i = 0; i < samples.length; i++) samples[i]! *= gain;
}

export function peakOf(samples: Float32Array): number {
  let peak = 0;
  for (let i = 0; i < samples.length; i++) peak = Math.max(peak, Math.abs(samples[i]!));
  return peak;
}

export function rmsOf(samples: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < samples.length; i++) sum += samples[i]! ** 2;
  return Math.sqrt(sum / (samples.length || 1));
}
