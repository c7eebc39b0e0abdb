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
  readonly chunks: AsyncGenerator<Float32Array, void, undefined>;
}

/** The usual samples of all channels in one chunk: about 2 ms of the slowest codec's work, and 128 KiB. */
export const CHUNK_SAMPLES = 32_768;

export function sameLayout(a: Layout, b: Layout): boolean {
  return a.sampleRate === b.sampleRate && a.channelCount === b.channelCount;
}
