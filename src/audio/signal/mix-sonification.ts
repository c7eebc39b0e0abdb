import * as v from 'valibot';
import { fields, number, oneOf, parse } from '../../validate.js';
import { channelMixer } from '../channels.js';
import type { Pcm } from '../pcm.js';
import { checkSignal, framesOf, GAIN, SECONDS, silence } from './checks.js';
import { peakOf, rmsOf, scale } from './level.js';
import { resample, withLength } from './reshape.js';

/** What `mixSonification` takes. */
export interface MixSonificationOptions {
  /** Where the sonification is, from 0 (left) to 1 (right, the default). The original is opposite. */
  panning?: number;
  /** Which level of the sonification is first made equal to the original's. The default is `rms`. */
  balance?: 'rms' | 'peak' | 'none';
  /** It applies after the balance. The default is 1. */
  sonificationGain?: number;
  /** The default is 1. */
  originalGain?: number;
  /** In seconds. The default is the original's. */
  duration?: number;
}

const OPTIONS = fields({
  panning: v.optional(number(0, 1), 1),
  balance: v.optional(oneOf('rms', 'peak', 'none'), 'rms'),
  sonificationGain: v.optional(GAIN, 1),
  originalGain: v.optional(GAIN, 1),
  duration: v.optional(SECONDS),
});

const LEVELS = { rms: rmsOf, peak: peakOf, none: () => 1 };

/** Puts each of the two, as mono, on its side of stereo audio at the original's rate. A mix that would clip is turned down. */
export function mixSonification(
  sonification: Pcm,
  original: Pcm,
  options: MixSonificationOptions = {},
): Pcm {
  const inputs = [
    checkSignal(sonification, 'the sonification'),
    checkSignal(original, 'the original'),
  ] as const;
  const { panning, balance, duration, ...gains } = parse(
    OPTIONS,
    options,
    'mixSonification options',
  );
  const { sampleRate } = inputs[1];
  const frames = duration === undefined ? framesOf(inputs[1]) : Math.round(duration * sampleRate);
  const mix = silence(frames, sampleRate, 2);
  const [added, base] = [
    monoOf(inputs[0], sampleRate, frames),
    monoOf(inputs[1], sampleRate, frames),
  ];
  const [addedLevel, baseLevel] = [LEVELS[balance](added), LEVELS[balance](base)];
  const match = addedLevel > 0 && baseLevel > 0 ? baseLevel / addedLevel : 1;
  for (let i = 0; i < frames; i++) {
    const a = added[i]! * match * gains.sonificationGain;
    const b = base[i]! * gains.originalGain;
    mix.samples[2 * i] = (1 - panning) * a + panning * b;
    mix.samples[2 * i + 1] = panning * a + (1 - panning) * b;
  }
  const peak = peakOf(mix.samples);
  if (peak > 1) scale(mix.samples, 1 / peak);
  return mix;
}

function monoOf(pcm: Pcm, sampleRate: number, frames: number): Float32Array {
  // A second more than is heard covers the resampler's filter.
  const needed = Math.ceil((frames / sampleRate + 1) * pcm.sampleRate);
  const { samples } = withLength(pcm, Math.min(needed, framesOf(pcm)));
  const mono = { ...pcm, channelCount: 1, samples: channelMixer(pcm.channelCount, 1)(samples) };
  return withLength(resample(mono, pcm.sampleRate, sampleRate), frames).samples;
}
