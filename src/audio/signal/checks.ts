// What the signal helpers take, and how much they may make.
import { GroovelogError } from '../../errors.js';
import { number } from '../../validate.js';
import { MAX_SAMPLES_IN_MEMORY, type Pcm } from '../pcm.js';
import { parsePcm } from '../pcm-input.js';

export const SECONDS = number(0, 1_000_000);
export const GAIN = number(0, 1000);
export const PITCH = number(0, 127);

export function checkSignal(input: unknown, what = 'the audio'): Pcm {
  const pcm = parsePcm(input, what);
  checkFinite(pcm.samples, `${what}: samples`);
  return pcm;
}

/** One NaN would spread through a level, a filter or a running sum to all of the result. */
export function checkFinite(values: ArrayLike<number>, what: string): void {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i]))
      throw new GroovelogError('invalid_argument', `${what}[${i}] must be a finite number`);
  }
}

export const framesOf = ({ samples, channelCount }: Pcm): number => samples.length / channelCount;

export function checkRoom(samples: number): void {
  if (samples <= MAX_SAMPLES_IN_MEMORY) return;
  const message = `the audio would have more than the limit of ${MAX_SAMPLES_IN_MEMORY} samples`;
  throw new GroovelogError('out_of_range', message);
}

export function silence(frames: number, sampleRate: number, channelCount: number): Pcm {
  checkRoom(frames * channelCount);
  return { sampleRate, channelCount, samples: new Float32Array(frames * channelCount) };
}
