import * as v from 'valibot';
import { MAX_SAMPLE_RATE } from '../audio/pcm.js';
import { MAX_SIZE, MIN_SIZE } from '../audio/spectrum/frame-transform.js';
import type { MelOptions } from '../audio/spectrum/mel.js';
import { WINDOW_NAMES } from '../audio/spectrum/windows.js';
import { GroovelogError } from '../errors.js';
import { integer, number, oneOf, satisfying } from '../validate.js';

export const windowName = oneOf(...WINDOW_NAMES);

export const sampleList = satisfying<Float32Array | readonly number[]>(
  'a Float32Array that is not empty',
  (list) =>
    (list instanceof Float32Array ||
      (Array.isArray(list) && list.every((s) => typeof s === 'number'))) &&
    list.length > 0,
);

export const fftSize = satisfying<number>(
  `a power of two from ${MIN_SIZE} to ${MAX_SIZE}`,
  (size) =>
    typeof size === 'number' &&
    size >= MIN_SIZE &&
    size <= MAX_SIZE &&
    2 ** Math.round(Math.log2(size)) === size,
);

export const melFields = {
  bands: v.optional(integer(1, 1024)),
  scale: v.optional(oneOf('slaney', 'htk')),
  norm: v.optional(oneOf('slaney', 'peak', 'none')),
  minHz: v.optional(number(0, MAX_SAMPLE_RATE)),
  maxHz: v.optional(number(0, MAX_SAMPLE_RATE)),
};

export function checkMel(mel: MelOptions & { sampleRate: number }, what: string): void {
  const top = mel.sampleRate / 2;
  const { minHz = 0, maxHz = top } = mel;
  if (maxHz - minHz < 1 || maxHz > top) {
    const message = `${what}: minHz (${minHz}) must be below maxHz (${maxHz}), and that at most half the sample rate (${top})`;
    throw new GroovelogError('invalid_argument', message);
  }
}
