import { backend } from '../../audio/kernels.js';

export interface TileBatch {
  /** Pages of columns from a PeakReducer, one after another. */
  peaks: Float32Array;
  channelCount: number;
  width: number;
  height: number;
}

/** Gives, for each page, one tile for each channel. */
export function encodeTiles({ peaks, channelCount, width, height }: TileBatch): Uint8Array[][] {
  const { encodeTile } = backend().kernels;
  const stride = 2 * channelCount;
  return Array.from({ length: peaks.length / (stride * width) }, (_, page) =>
    Array.from({ length: channelCount }, (_, channel) =>
      encodeTile(peaks.subarray(page * stride * width + 2 * channel), stride, width, height),
    ),
  );
}
