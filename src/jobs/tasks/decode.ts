import type { JobContext } from '../../actors/job-protocol.js';
import { type AudioSource, openAudio } from '../../audio/decode/open-audio.js';
import type { Pcm } from '../../audio/pcm.js';
import { readPcm } from '../../audio/read-pcm.js';
import { isScore } from '../../mix/music-pcm.js';
import { type Frames, SAMPLE_RATE } from '../../time/units.js';
import { requireMemoryFor } from './memory-limit.js';

interface DecodeInput {
  source: AudioSource;
  sampleRate?: number;
  channelCount?: number;
}

export async function decode(
  { source, ...format }: DecodeInput,
  job: JobContext,
): Promise<{ pcm: Pcm; warnings: string[] }> {
  const warnings: string[] = [];
  const chunks: Pcm[] = [];
  let length = 0;
  const onWarning = (message: string) => void warnings.push(message);
  const onProgress = job.report.bind(job);
  for await (const chunk of readPcm(source, { ...format, onWarning }, onProgress)) {
    chunks.push(chunk);
    length += chunk.samples.length;
    requireMemoryFor(length, source, 'use streamAudio');
  }
  const samples = new Float32Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    samples.set(chunk.samples, offset);
    offset += chunk.samples.length;
  }
  job.transfer(samples);
  return { pcm: { ...chunks[0]!, samples }, warnings };
}

/** Decodes a whole file, and gives the length that it has at 48 kHz. */
export async function measure(path: string, job: JobContext): Promise<Frames> {
  if (await isScore(path))
    return (await (await import('../../mix/score/perform.js')).performanceOfFile(path)).frames;
  const stream = await openAudio(path, { mayBlock: true });
  try {
    let length = 0;
    for (let samples; (samples = await stream.read()); length += samples.length)
      job.throwIfCancelled();
    return Math.ceil(((length / stream.channelCount) * SAMPLE_RATE) / stream.sampleRate);
  } finally {
    await stream.close();
  }
}
