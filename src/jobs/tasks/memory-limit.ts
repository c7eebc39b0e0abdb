import { MAX_SAMPLES_IN_MEMORY } from '../../audio/pcm.js';
import { GroovelogError, quote } from '../../errors.js';

/** Throws if so many samples of `source` do not fit in one array. `advice` ends the message. */
export function requireMemoryFor(samples: number, source: unknown, advice: string): void {
  if (samples <= MAX_SAMPLES_IN_MEMORY) return;
  const name = typeof source === 'string' ? quote(source) : 'the audio';
  const message = `${name} is too long to hold in memory (4 GiB of samples); ${advice}`;
  throw new GroovelogError('out_of_range', message);
}
