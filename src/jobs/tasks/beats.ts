import type { JobContext } from '../../actors/job-protocol.js';
import { type BeatGrid, findBeats } from '../../audio/beats/find-beats.js';
import { ANALYSIS_RATE, OnsetMeter } from '../../audio/beats/onsets.js';
import type { TempoRange } from '../../audio/beats/tempo-range.js';
import type { AudioSource } from '../../audio/decode/open-audio.js';
import type { Pcm } from '../../audio/pcm.js';
import { readPcm } from '../../audio/read-pcm.js';
import { Resampler } from '../../audio/resampler.js';
import { finite } from '../../audio/samples.js';

interface BeatsInput extends TempoRange {
  /** A `Pcm` is mono. */
  source: AudioSource | Pcm;
}

export async function beats(
  { source, ...tempos }: BeatsInput,
  job: JobContext,
): Promise<{ grid: BeatGrid; warnings: string[] }> {
  const meter = new OnsetMeter();
  const warnings: string[] = [];
  if (typeof source === 'object' && 'samples' in source) {
    for (const samples of resampled(source, job)) meter.push(samples);
  } else {
    const onWarning = (message: string) => void warnings.push(message);
    const format = { sampleRate: ANALYSIS_RATE, channelCount: 1, onWarning };
    for await (const { samples } of readPcm(source, format, job.report.bind(job)))
      meter.push(samples);
  }
  return { grid: findBeats(meter.end(), tempos), warnings };
}

function* resampled({ sampleRate, samples }: Pcm, job: JobContext): Generator<Float32Array> {
  const resampler =
    sampleRate === ANALYSIS_RATE ? undefined : new Resampler(sampleRate, ANALYSIS_RATE, 1);
  for (let at = 0; at < samples.length; at += sampleRate) {
    const second = samples.subarray(at, at + sampleRate).map(finite);
    yield resampler?.push(second) ?? second;
    job.report(at + second.length, samples.length);
  }
  if (resampler) yield resampler.end();
}
