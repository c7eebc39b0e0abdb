import type { JobContext } from '../../actors/job-protocol.js';
import { findBeats } from '../../audio/beats/find-beats.js';
import { ANALYSIS_RATE, OnsetMeter } from '../../audio/beats/onsets.js';
import type { TempoRange } from '../../audio/beats/tempo-range.js';
import { Resampler } from '../../audio/resampler.js';
import { TimbreMeter } from '../../audio/spectrum/timbre.js';
import { musicPcm } from '../../mix/music-pcm.js';
import { type Frames, SAMPLE_RATE } from '../../time/units.js';

export interface Analysis {
  frames: Frames;
  timbre: Float32Array;
  /** If it was asked for, and there is one. */
  beat?: { bpm: number; firstBeat: Frames };
  warnings: string[];
}

/** A file's length, timbre and beat, from one decoding. The beat is sought in each of `tempos` in turn. */
export async function analyseMusic(
  { path, tempos }: { path: string; tempos: readonly TempoRange[] },
  job: JobContext,
): Promise<Analysis> {
  const warnings: string[] = [];
  const timbre = new TimbreMeter(ANALYSIS_RATE);
  const meter = tempos.length > 0 ? new OnsetMeter() : undefined;
  const push = (samples: Float32Array) => {
    timbre.push(samples);
    meter?.push(samples);
  };
  let [count, rate] = [0, ANALYSIS_RATE];
  let resampler: Resampler | undefined;
  const options = { channelCount: 1, onWarning: (message: string) => void warnings.push(message) };
  for await (const { samples, sampleRate } of musicPcm(path, options, job.report.bind(job))) {
    [count, rate] = [count + samples.length, sampleRate];
    if (rate !== ANALYSIS_RATE) resampler ??= new Resampler(rate, ANALYSIS_RATE, 1);
    push(resampler?.push(samples) ?? samples);
  }
  if (resampler) push(resampler.end());

  const analysis = {
    frames: Math.ceil((count * SAMPLE_RATE) / rate),
    timbre: timbre.end(),
    warnings,
  };
  const onsets = meter?.end();
  for (const range of tempos) {
    const { bpm, firstBeat } = findBeats(onsets!, range);
    if (bpm > 0) return { ...analysis, beat: { bpm, firstBeat } };
  }
  return analysis;
}
