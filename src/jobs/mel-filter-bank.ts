import * as v from 'valibot';
import { RATE } from '../audio/pcm-input.js';
import { melBank, type MelOptions } from '../audio/spectrum/mel.js';
import { fields, parse } from '../validate.js';
import { checkMel, fftSize, melFields } from './spectrum-schemas.js';

/** Which STFT a mel filter bank is for, and its shape. */
export interface MelFilterBankOptions extends MelOptions {
  sampleRate: number;
  /** Samples in a frame. The default is 1024. */
  size?: number;
}

/** A matrix that turns a frame's power into mel bands. */
export interface MelFilterBank {
  bands: number;
  /** `size / 2 + 1`. */
  bins: number;
  /** Band by band, with a weight for each bin. */
  data: Float32Array;
}

const OPTIONS = fields({ ...melFields, sampleRate: RATE, size: v.optional(fftSize, 1024) });

/** The filters that `stft` applies for `mel` output. A band that falls between two bins is all zeros. */
export function melFilterBank(options: MelFilterBankOptions): MelFilterBank {
  const checked = parse(OPTIONS, options, 'melFilterBank');
  checkMel(checked, 'melFilterBank');
  const { spans, weights } = melBank(checked.sampleRate, checked.size, checked);
  const [bands, bins] = [spans.length / 2, checked.size / 2 + 1];
  const data = new Float32Array(bands * bins);
  for (let band = 0, at = 0; band < bands; band++) {
    data.set(weights.subarray(at, (at += spans[2 * band + 1]!)), band * bins + spans[2 * band]!);
  }
  return { bands, bins, data };
}
