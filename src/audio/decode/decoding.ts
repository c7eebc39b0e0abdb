/** `other` is whatever ffmpeg decodes. */
export type AudioFormat = 'wav' | 'aiff' | 'mp3' | 'flac' | 'vorbis' | 'opus' | 'other';

export interface Layout {
  readonly sampleRate: number;
  readonly channelCount: number;
}

/** What each format's module makes of a file once it has read the header. */
export interface Decoding extends Layout {
  readonly format: AudioFormat;
  /**
   * Whole interleaved frames, never empty, which the next chunk may overwrite. Its `finally` blocks
   * free the codec.
   */
  readonly chunks: Chunks;
  /** To be read in place of `chunks`: the mean of the channels, where that costs less than they do. */
  readonly monoChunks?: Chunks;
}

export type Chunks = AsyncGenerator<Float32Array, void, undefined>;

/**
 * The usual samples of all channels in one chunk. It stays in the second-level cache, is under 10 ms
 * of the slowest codec's work, and is so long that the code between the kernels hardly counts.
 */
export const CHUNK_SAMPLES = 2 ** 17;

export function sameLayout(a: Layout, b: Layout): boolean {
  return a.sampleRate === b.sampleRate && a.channelCount === b.channelCount;
}
