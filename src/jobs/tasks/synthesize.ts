import type { JobContext } from '../../actors/job-protocol.js';
import { type Levels, type WavFormat, writeWavBlocks } from '../../audio/wav-writer.js';
import { scoreChunks } from '../../score/synth/chunks.js';
import type { Performance } from '../../score/synth/performance.js';
import type { SynthSettings } from '../../score/synth/settings.js';

export interface SynthInput {
  performance: Performance;
  settings: SynthSettings;
  sampleRate: number;
}

export async function synthesize(
  input: SynthInput,
  job: JobContext,
): Promise<{ samples: Float32Array; warnings: string[] }> {
  const warnings: string[] = [];
  const samples = new Float32Array(2 * input.performance.frames);
  let offset = 0;
  for await (const chunk of chunksOf(input, job, warnings)) {
    samples.set(chunk, offset);
    offset += chunk.length;
  }
  job.transfer(samples);
  return { samples, warnings };
}

export async function synthesizeWav(
  input: SynthInput & { format: WavFormat; draft: string; path: string },
  job: JobContext,
): Promise<{ levels: Levels; warnings: string[] }> {
  const warnings: string[] = [];
  const { draft, format, path } = input;
  const levels = await writeWavBlocks(draft, format, chunksOf(input, job, warnings), path);
  return { levels, warnings };
}

async function* chunksOf(input: SynthInput, job: JobContext, warnings: string[]) {
  const { performance, settings, sampleRate } = input;
  const onWarning = (message: string) => void warnings.push(message);
  let done = 0;
  for await (const chunk of scoreChunks(performance, settings, sampleRate, onWarning)) {
    job.report((done += chunk.length / 2), performance.frames);
    yield chunk;
  }
}
