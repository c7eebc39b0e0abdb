import { backend } from '../../audio/kernels.js';
import { type Contrast, TONE_LENGTH } from '../../audio/spectrum/tones.js';
import { encodeColorTile } from '../../audio/waveform/color-tile.js';
import { colorBytes } from '../../audio/waveform/column-tones.js';

/** One channel's tones, with its contrast over the whole track. */
export interface Shading {
  tones: Float32Array;
  contrast: Contrast;
}

export interface TileBatch {
  /** Pages of columns from a PeakReducer, one after another. */
  peaks: Float32Array;
  channelCount: number;
  width: number;
  height: number;
  /** For colour tiles: each channel's, for the same columns. Silence follows the tones. */
  shading?: Shading[];
}

/** Gives, for each page, one tile for each channel. */
export function encodeTiles({
  peaks,
  channelCount,
  width,
  height,
  shading,
}: TileBatch): Uint8Array[][] {
  const { encodeTile } = backend().kernels;
  const stride = 2 * channelCount;
  return Array.from({ length: peaks.length / (stride * width) }, (_, page) =>
    Array.from({ length: channelCount }, (_, channel) => {
      const columns = peaks.subarray(page * stride * width + 2 * channel);
      if (!shading) return encodeTile(columns, stride, width, height);
      const { tones, contrast } = shading[channel]!;
      const own = tones.subarray(page * width * TONE_LENGTH, (page + 1) * width * TONE_LENGTH);
      return encodeColorTile(columns, stride, colorBytes(own, contrast), width, height);
    }),
  );
}
