import type { JobContext } from '../../actors/job-protocol.js';
import { type Levels, type WavBits, writeWavBlocks } from '../../audio/wav-writer.js';
import { type Arrangement, arrange } from '../../mix/arrangement.js';
import { mixBlocks } from '../../mix/mixer.js';
import type { Track } from '../../mix/track.js';
import { CHANNEL_COUNT, SAMPLE_RATE } from '../../time/units.js';

type Mix = Pick<Track, 'mix' | 'music'>;

export async function mixToMemory(
  track: Mix,
  job: JobContext,
): Promise<{ samples: Float32Array; warnings: string[] }> {
  const arrangement = arrange(track);
  const warnings: string[] = [];
  const samples = new Float32Array(arrangement.frames * CHANNEL_COUNT);
  let offset = 0;
  for await (const block of reportedBlocks(arrangement, warnings, job)) {
    samples.set(block, offset);
    offset += block.length;
  }
  job.transfer(samples);
  return { samples, warnings };
}

export async function mixToFile(
  { track, draft, path, bits }: { track: Mix; draft: string; path: string; bits: WavBits },
  job: JobContext,
): Promise<{ levels: Levels; warnings: string[] }> {
  const arrangement = arrange(track);
  const warnings: string[] = [];
  const { frames } = arrangement;
  const format = { sampleRate: SAMPLE_RATE, channelCount: CHANNEL_COUNT, frames, bits };
  const blocks = reportedBlocks(arrangement, warnings, job);
  return { levels: await writeWavBlocks(draft, format, blocks, path), warnings };
}

async function* reportedBlocks(arrangement: Arrangement, warnings: string[], job: JobContext) {
  let done = 0;
  for await (const block of mixBlocks(arrangement, { onWarning: (text) => warnings.push(text) })) {
    job.report((done += block.length / CHANNEL_COUNT), arrangement.frames);
    yield block;
  }
}
