import type { JobContext } from '../../actors/job-protocol.js';
import { readPcm } from '../../audio/read-pcm.js';
import { type ColorStop, overviewSvg } from '../../audio/waveform/overview.js';
import { PeakReducer } from '../../audio/waveform/peak-reducer.js';

export interface OverviewInput {
  source: string;
  /** The file's length, in its own frames. */
  frames: number;
  width: number;
  height: number;
  colors: readonly ColorStop[];
}

/** Gives SVG. The caller rasterizes it, because sharp has threads of its own. */
export async function drawOverview(
  { source, frames, width, height, colors }: OverviewInput,
  job: JobContext,
): Promise<string> {
  const perColumn = Math.ceil(frames / width);
  const pages: Float32Array[] = [];
  let reducer: PeakReducer | undefined;
  let format = { sampleRate: 0, channelCount: 0 };
  for await (const { samples, ...rest } of readPcm(source, {}, job.report.bind(job))) {
    format = rest;
    reducer ??= new PeakReducer(format.channelCount, perColumn, width);
    pages.push(...reducer.push(samples));
  }
  const [peaks] = [...pages, ...reducer!.end()];
  const secondsPerColumn = perColumn / format.sampleRate;
  return overviewSvg({ peaks: peaks!, ...format, secondsPerColumn, height, colors });
}
