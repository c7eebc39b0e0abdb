/** Audio in memory. */
export interface Pcm {
  /** Frames a second. */
  sampleRate: number;
  channelCount: number;
  /** Interleaved; full scale is −1 to 1. Channels are in WAV order: L, R, C, LFE, then the rest. */
  samples: Float32Array;
}

export const MIN_SAMPLE_RATE = 1_000;
export const MAX_SAMPLE_RATE = 768_000;
export const MAX_CHANNELS = 64;

/** The most that one call returns in a single array: 4 GiB, or three hours of engine audio. */
export const MAX_SAMPLES_IN_MEMORY = 2 ** 30;
