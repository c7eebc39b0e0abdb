import * as v from 'valibot';
import type { JobOptions } from '../actors/job-pool.js';
import type { BeatGrid } from '../audio/beats/find-beats.js';
import { USUAL_TEMPOS } from '../audio/beats/tempo-range.js';
import { channelMixer } from '../audio/channels.js';
import type { Pcm } from '../audio/pcm.js';
import { GroovelogError, quote } from '../errors.js';
import { fields, number, parse } from '../validate.js';
import { type AudioInput, share, sourceOf } from './audio-input.js';
import { parsePcm } from '../audio/pcm-input.js';
import { jobFields, onWarning } from './job-schemas.js';
import { runJob } from './pool.js';
import { sharedFloats } from './shared-floats.js';

/** Progress is counted in bytes of a file, or in frames of a `Pcm`. */
export interface DetectBeatsOptions extends JobOptions {
  /** The slowest tempo to consider, from 20 to 400. The default is 60. */
  minBpm?: number;
  /** The fastest. The default is 200. */
  maxBpm?: number;
  /** Told at the end if the file was damaged or cut short; what it has is still analysed. */
  onWarning?: (message: string) => void;
}

const tempo = number(20, 400);
const OPTIONS = fields({
  ...jobFields,
  onWarning,
  minBpm: v.optional(tempo, USUAL_TEMPOS.minBpm),
  maxBpm: v.optional(tempo, USUAL_TEMPOS.maxBpm),
});

const BLOCK_FRAMES = 65_536;

/**
 * Finds the tempo, the first downbeat and every beat, on a worker thread. A file is streamed, not held
 * in memory. Audio with no beat gives a low confidence and no `beats`.
 */
export async function detectBeats(
  input: Pcm | AudioInput,
  options: DetectBeatsOptions = {},
): Promise<BeatGrid> {
  const checked = checkBeatOptions(options);
  const { minBpm, maxBpm } = checked;
  const isPcm = typeof input === 'object' && input !== null && 'samples' in input;
  const source = isPcm ? sharedMono(input) : share(sourceOf(input));
  const label = `finding the beat${typeof source === 'string' ? ` of ${quote(source)}` : ''}`;
  const { grid, warnings } = await runJob('beats', { source, minBpm, maxBpm }, label, checked);
  for (const warning of warnings) checked.onWarning?.(warning);
  return grid;
}

export function checkBeatOptions(options: DetectBeatsOptions) {
  const checked = parse(OPTIONS, options, 'detectBeats options');
  if (checked.minBpm > checked.maxBpm) {
    const message = `detectBeats options: minBpm (${checked.minBpm}) must not be above maxBpm (${checked.maxBpm})`;
    throw new GroovelogError('invalid_argument', message);
  }
  return checked;
}

/** The worker needs a copy anyway, and one channel is the smallest. */
function sharedMono(pcm: unknown): Pcm {
  const { sampleRate, channelCount, samples } = parsePcm(pcm);
  const mix = channelMixer(channelCount, 1);
  const mono = sharedFloats(samples.length / channelCount);
  for (let at = 0; at < mono.length; at += BLOCK_FRAMES)
    mono.set(mix(samples.subarray(at * channelCount, (at + BLOCK_FRAMES) * channelCount)), at);
  return { sampleRate, channelCount: 1, samples: mono };
}
