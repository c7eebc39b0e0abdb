import * as v from 'valibot';
import type { JobOptions } from '../actors/job-pool.js';
import type { Pcm } from '../audio/pcm.js';
import { type Levels, type WavBits, writeWavBlocks } from '../audio/wav-writer.js';
import { makeFile } from '../files/whole.js';
import { fields, filePath, oneOf, parse } from '../validate.js';
import { parsePcm } from '../audio/pcm-input.js';
import { jobFields } from './job-schemas.js';

/** Progress is counted in frames. */
export interface WriteWavOptions extends JobOptions {
  /** 16 (the default) or 24 for integer samples; 32 for floating point, which never clips. */
  bits?: WavBits;
}

const BLOCK_FRAMES = 65_536;

export const BITS = v.optional(oneOf(16, 24, 32), 16);
const OPTIONS = fields({ ...jobFields, bits: BITS });

/** Writes a WAV file, which appears whole or not at all. */
export async function writeWav(
  pcm: Pcm,
  path: string,
  options: WriteWavOptions = {},
): Promise<Levels> {
  const { sampleRate, channelCount, samples } = parsePcm(pcm);
  parse(filePath, path, 'the output');
  const { bits, signal, onProgress } = parse(OPTIONS, options, 'writeWav options');
  const frames = samples.length / channelCount;
  function* blocks() {
    for (let start = 0; start < frames; start += BLOCK_FRAMES) {
      signal?.throwIfAborted();
      const end = Math.min(frames, start + BLOCK_FRAMES);
      yield samples.subarray(start * channelCount, end * channelCount);
      onProgress?.({ done: end, total: frames });
    }
  }
  const format = { sampleRate, channelCount, frames, bits };
  return makeFile(path, (draft) => writeWavBlocks(draft, format, blocks(), path));
}
