import { type FilterBank, type Triangle, triangularBank } from './filter-bank.js';

/** The shape of a mel filter bank. The defaults are librosa's, but for the number of bands. */
export interface MelOptions {
  /** The default is 80. */
  bands?: number;
  /** `slaney`, the default, is linear up to 1 kHz and logarithmic above. */
  scale?: 'slaney' | 'htk';
  /**
   * `slaney`, the default, gives each triangle an area of 1 in hertz; `peak` makes its largest weight
   * 1; and `none` leaves it 1 high.
   */
  norm?: 'slaney' | 'peak' | 'none';
  /** Where the lowest band starts. The default is 0. */
  minHz?: number;
  /** Where the highest band ends. The default is half the sample rate. */
  maxHz?: number;
}

export const DEFAULT_BANDS = 80;

/** A way to space frequencies: from hertz to a position, and back. */
export interface FrequencyScale {
  to(hz: number): number;
  from(position: number): number;
}

/** On Slaney's scale 1 kHz is 15 mels, and 6.4 kHz is 27 more. */
const SLANEY_STEP = Math.log(6.4) / 27;

export const MEL_SCALES = {
  slaney: {
    to: (hz) => (hz < 1000 ? (15 * hz) / 1000 : 15 + Math.log(hz / 1000) / SLANEY_STEP),
    from: (mel) => (mel < 15 ? (1000 * mel) / 15 : 1000 * Math.exp((mel - 15) * SLANEY_STEP)),
  },
  htk: {
    to: (hz) => 2595 * Math.log10(1 + hz / 700),
    from: (mel) => 700 * (10 ** (mel / 2595) - 1),
  },
} satisfies Record<string, FrequencyScale>;

export function melBank(sampleRate: number, size: number, options: MelOptions = {}): FilterBank {
  const { bands = DEFAULT_BANDS, norm = 'slaney', minHz = 0, maxHz = sampleRate / 2 } = options;
  const scale = MEL_SCALES[options.scale ?? 'slaney'];
  const [least, most] = [scale.to(minHz), scale.to(maxHz)];
  const binHz = sampleRate / size;
  const edge = (i: number) => scale.from(least + ((most - least) * i) / (bands + 1)) / binHz;
  const triangles = Array.from({ length: bands }, (_, i): Triangle => [
    edge(i),
    edge(i + 1),
    edge(i + 2),
  ]);
  return triangularBank(triangles, size / 2 + 1, (weights, [low, , high]) => {
    if (norm === 'slaney') return 2 / ((high - low) * binHz);
    return norm === 'peak' ? 1 / weights.reduce((a, b) => Math.max(a, b), 0) : 1;
  });
}
