import type { JobContext } from '../../actors/job-protocol.js';
import { channelMixer } from '../../audio/channels.js';
import type { AudioSource } from '../../audio/decode/open-audio.js';
import type { Pcm } from '../../audio/pcm.js';
import { Resampler } from '../../audio/resampler.js';
import { makePadded, PADDING } from '../../audio/stretch/sound.js';
import { tamed } from '../../mix/decoded-music.js';
import { musicPcm } from '../../mix/music-pcm.js';
import type { SynthSettings } from '../../score/synth/settings.js';
import { CHANNEL_COUNT, SAMPLE_RATE } from '../../time/units.js';
import { requireMemoryFor } from './memory-limit.js';

const CHUNK_FRAMES = 16_384;

/** Gives a file or some samples as engine audio, laid out for a `Sound`. */
export async function loadSound(
  { source, synth }: { source: AudioSource | Pcm; synth: SynthSettings },
  job: JobContext,
): Promise<{ padded: Float32Array; warnings: string[] }> {
  const warnings: string[] = [];
  const onWarning = (message: string) => void warnings.push(message);
  const format = { sampleRate: SAMPLE_RATE, channelCount: CHANNEL_COUNT, synth, onWarning };
  const isPcm = typeof source === 'object' && 'samples' in source;
  const requireRoom = (samples: number) =>
    requireMemoryFor(samples + 2 * PADDING, source, 'a player holds 3 hours');
  if (isPcm) {
    const seconds = source.samples.length / source.channelCount / source.sampleRate;
    requireRoom(seconds * SAMPLE_RATE * CHANNEL_COUNT);
  }
  const chunks: Float32Array[] = [];
  let length = 0;
  for await (const { samples } of isPcm
    ? converted(source)
    : musicPcm(source, format, job.report.bind(job))) {
    job.throwIfCancelled();
    if (samples.length > 0) chunks.push(tamed(samples));
    length += samples.length;
    requireRoom(length);
  }
  const padded = makePadded(length / CHANNEL_COUNT);
  let offset = PADDING;
  for (const chunk of chunks) {
    padded.set(chunk, offset);
    offset += chunk.length;
  }
  job.transfer(padded);
  return { padded, warnings };
}

function* converted({ sampleRate, channelCount, samples }: Pcm) {
  const mix = channelMixer(channelCount, CHANNEL_COUNT);
  const resampler =
    sampleRate === SAMPLE_RATE ? undefined : new Resampler(sampleRate, SAMPLE_RATE, CHANNEL_COUNT);
  for (let at = 0, step = CHUNK_FRAMES * channelCount; at < samples.length; at += step) {
    const stereo = mix(samples.slice(at, at + step));
    yield { samples: resampler?.push(stereo) ?? stereo };
  }
  if (resampler) yield { samples: resampler.end() };
}
