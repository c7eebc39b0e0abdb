import { stat } from 'node:fs/promises';
import { channelMixer } from './channels.js';
import { type AudioSource, type AudioStream, openAudio } from './decode/open-audio.js';
import type { Pcm } from './pcm.js';
import { Resampler } from './resampler.js';

export interface ReadOptions {
  /** The default is the file's own. */
  sampleRate?: number;
  channelCount?: number;
  /** Told of damage that was skipped, after the last chunk. */
  onWarning?: (message: string) => void;
}

/** Keeps a chunk small even when it is resampled to a far higher rate. */
const MAX_CHUNK_FRAMES = 65_536;

/**
 * A generator that is dropped half way never runs its `finally`. Node would close its file with a printed
 * warning, and nothing would free its decoder or end its ffmpeg.
 */
const dropped = new FinalizationRegistry<AudioStream>(
  (stream) => void stream.close().catch(() => {}),
);

/**
 * Decodes a file chunk by chunk, in the format asked for. The caller owns each chunk, and none
 * is empty. `onProgress` counts
 * bytes of the file; a pipe has no known length, so its total is what has been read.
 */
export async function* readPcm(
  source: AudioSource,
  options: ReadOptions = {},
  onProgress?: (done: number, total: number) => void,
): AsyncGenerator<Pcm, void, undefined> {
  const stream = await openAudio(source);
  // Only the generator holds this, so the two are collected together.
  const token = {};
  dropped.register(token, stream, token);
  try {
    const size = typeof source === 'string' ? await sizeOf(source) : source.length;
    const read = async () => {
      const samples = await stream.read();
      const { bytesRead } = stream;
      const total = Math.max(size, bytesRead);
      onProgress?.(samples ? bytesRead : total, total);
      return samples;
    };
    const { sampleRate = stream.sampleRate, channelCount = stream.channelCount } = options;
    // Resampling is the dear part, so it runs on whichever side has fewer channels.
    const fewest = Math.min(channelCount, stream.channelCount);
    const mixDown = channelMixer(stream.channelCount, fewest);
    const mixUp = channelMixer(fewest, channelCount);
    const chunk = (samples: Float32Array) =>
      samples.length === 0 ? [] : [{ sampleRate, channelCount, samples: mixUp(samples) }];
    const isLent = channelCount === stream.channelCount;

    if (sampleRate === stream.sampleRate) {
      for (let samples; (samples = await read());)
        yield* chunk(isLent ? samples.slice() : mixDown(samples));
    } else {
      const resampler = new Resampler(stream.sampleRate, sampleRate, fewest);
      const step = Math.ceil((MAX_CHUNK_FRAMES * stream.sampleRate) / sampleRate) * fewest;
      for (let samples; (samples = await read());) {
        const mixed = mixDown(samples);
        for (let start = 0; start < mixed.length; start += step) {
          yield* chunk(resampler.push(mixed.subarray(start, start + step)));
        }
      }
      yield* chunk(resampler.end());
    }
    for (const warning of stream.warnings) options.onWarning?.(warning);
  } finally {
    dropped.unregister(token);
    await stream.close();
  }
}

const sizeOf = (path: string) =>
  stat(path).then(
    ({ size }) => size,
    () => 0,
  );
