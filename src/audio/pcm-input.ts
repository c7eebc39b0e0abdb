import * as v from 'valibot';
import { MAX_CHANNELS, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE, type Pcm } from './pcm.js';
import { GroovelogError } from '../errors.js';
import { integer, parse } from '../validate.js';

export const RATE = integer(MIN_SAMPLE_RATE, MAX_SAMPLE_RATE);

const PCM = v.object(
  {
    sampleRate: RATE,
    channelCount: integer(1, MAX_CHANNELS),
    samples: v.instance(Float32Array, 'a Float32Array'),
  },
  'an object',
);

export function parsePcm(input: unknown, what = 'pcm'): Pcm {
  const pcm = parse(PCM, input, what);
  if (pcm.samples.length % pcm.channelCount !== 0) {
    const message = `${what}: ${pcm.samples.length} samples are not whole frames of ${pcm.channelCount} channels`;
    throw new GroovelogError('invalid_argument', message);
  }
  return pcm;
}
