import { TONE_LENGTH } from '../../audio/spectrum/tones.js';
import { ColumnTones } from '../../audio/waveform/column-tones.js';

export interface ToneBatch {
  /** Interleaved, from frame `origin` on: everything that these columns' tones depend on. */
  samples: Float32Array;
  origin: number;
  sampleRate: number;
  channelCount: number;
  pcmPerPixel: number;
  firstColumn: number;
  columns: number;
}

/** Gives the tones of each channel. */
export function findTones(batch: ToneBatch): Float32Array[] {
  const { samples, channelCount } = batch;
  return Array.from({ length: channelCount }, (_, channel) => {
    const tones = new Float32Array(batch.columns * TONE_LENGTH);
    let filled = 0;
    const finder = new ColumnTones(
      batch.sampleRate,
      batch.pcmPerPixel,
      batch.firstColumn,
      (found) => {
        const wanted = found.subarray(0, tones.length - filled);
        tones.set(wanted, filled);
        filled += wanted.length;
      },
    );
    finder.push(samples.subarray(channel), channelCount);
    finder.end(batch.origin + Math.ceil(samples.length / channelCount));
    return tones;
  });
}
